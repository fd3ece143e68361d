models:
  - name: int_pending_persons
    description: >-
      One row for each person whom a load has touched since the last build, or who may have lapsed
      since. Everyone, in a full build.
  - name: int_clock
    description: >-
      One row: the day at which episodes are judged, and the first and last day that are believed.
  - name: int_dates
    description: >-
      One row for each stored date of a visit, a referral or an end that is not in the future.
  - name: int_recording_services
    description: >-
      One row for each service whose files record referrals or ends, and since which load.
  - name: int_pending_records
    description: >-
      One row for each stored row about a pending person's episodes, with the episode if it tells.
  - name: int_pending_windows
    description: >-
      One row for each recorded episode of a pending person, with the days that it covers.
  - name: int_placements
    description: >-
      One row for each day with an assessment that names no episode, and the episode that holds it.
  - name: int_placed_assessments
    description: >-
      stg_assessments, with the episode that each of a pending person's is in.
  - name: int_placed_visits
    description: >-
      stg_visits, with the episode that each of a pending person's is in.
  - name: int_pending_episodes
    description: >-
      One row for each episode of a pending person, with its services and its arm at baseline.
  - name: int_pending_assessments
    description: >-
      One row for each current assessment of a pending person, placed in its episode's order.
  - name: int_pending_spans
    description: >-
      One row for each assessed episode of a pending person: its dates, and the gaps between them.
  - name: int_pending_details
    description: >-
      One row for each pending episode that a record describes, with any doubt about its dates.
