models:
  - name: indicator_episodes
    description: >-
      One row for each indicator and episode: whether it counted, and why. Person-level.
    config:
      meta:
        topic: standards
        privacy: personal
        question: Did this episode count in this indicator, and why?
    data_tests:
      - grain:
          arguments:
            columns: [standard, indicator, person_id, episode]
    columns:
      - name: standard
        data_type: varchar
        description: "{{ doc('standard') }}"
      - name: indicator
        data_type: varchar
        description: "{{ doc('indicator') }}"
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id_if_assessed') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: date
        data_type: date
        description: >-
          The start or the end, whichever gives the period. Null for an end that has not come.
      - name: quarter
        data_type: varchar
        description: The quarter of that date, such as 2025-Q3.
      - name: status
        data_type: varchar
        description: met, not_met, missing, pending or left_out.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: reason
        data_type: varchar
        description: Why it has that status, in words.
      - name: reason_code
        data_type: varchar
        description: The same reason, as a code for programs to test.
      - name: baseline_score
        data_type: double
        description: The baseline, for an indicator of one scale.
      - name: score
        data_type: double
        description: The score that is judged, for an indicator of one scale.
      - name: known_on
        data_type: date
        description: "{{ doc('known_on') }}"
      - name: met_earlier
        data_type: boolean
        description: >-
          For a review, whether the last score after the baseline and before the window would have
          met the rule. Null if there is no such score.
      - name: had_left
        data_type: boolean
        description: For a review, whether the person left without completing before its window.
