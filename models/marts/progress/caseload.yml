models:
  - name: caseload
    description: >-
      One row for each open episode, with its alert. An alert is a prompt for a conversation, is
      only as fresh as the last refresh, and is no safety system. Person-level.
    config:
      meta:
        topic: progress
        privacy: personal
        question: Who is in treatment now, and who needs attention?
        is_main: true
    data_tests:
      - grain:
          arguments:
            columns: [person_id, episode]
    columns:
      - name: episode_id
        data_type: bigint
        description: The episode, as in episodes. Null until there is an assessment.
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: clinician
        data_type: varchar
        description: "{{ doc('clinician') }}"
      - name: n_sessions
        data_type: bigint
        description: The sessions so far.
      - name: first_date
        data_type: date
        description: The day of the first assessment.
      - name: last_date
        data_type: date
        description: The day of the latest assessment. Null for someone who is waiting.
      - name: days_since
        data_type: bigint
        description: The days from last_date to the day that the data stand at.
      - name: alert
        data_type: varchar
        description: The first that holds of risk, not_on_track and overdue, or else none.
      - name: reason
        data_type: varchar
        description: Every alert that holds, in words. Null if there is nothing to say.
      - name: is_at_risk
        data_type: boolean
        description: Whether the person has a standing answer in risk_answers.
      - name: is_not_on_track
        data_type: boolean
        description: >-
          Whether the latest score on a main scale is beyond the expected range, or reliably worse
          than the first.
      - name: is_overdue
        data_type: boolean
        description: >-
          Whether more than caseload.overdue_days have passed since both the start and the latest
          assessment.
      - name: as_of
        data_type: date
        description: The day that the data stand at.
