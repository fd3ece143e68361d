models:
  - name: stg_assessments
    description: >-
      One row for each stored assessment that has not been retracted, with its occasion as listed.
  - name: stg_retractions
    description: >-
      One row for each stored assessment that a later record took back.
  - name: stg_set_aside_answers
    description: One row for each numeric answer on a row that names a person and was set aside.
