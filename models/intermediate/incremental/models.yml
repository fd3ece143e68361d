models:
  - name: int_dates
    description: >-
      One row for each stored date of a visit, a referral or an end that is not in the future.
  - name: int_clock
    description: >-
      One row: the day at which episodes are judged, and the first and last day that are believed.
  - name: int_pending_persons
    description: >-
      One row for each person in this build: whom a load has touched since the last one, or who may
      have lapsed since. In a full build, that is everyone.
  - name: int_treatment_ends
    description: >-
      One row for each instrument that is given on an occasion that ends treatment, such as post.
      First-to-last change stops there.
