models:
  - name: standard_scores
    description: >-
      One row for each standard, episode and measure: the scale that was used, and its scores.
      Person-level.
    config:
      meta:
        topic: standards
        privacy: personal
        question: Which scores did a standard judge this episode by?
    data_tests:
      - grain:
          arguments:
            columns: [standard, person_id, episode, measure]
    columns:
      - name: standard
        data_type: varchar
        description: "{{ doc('standard') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id_if_assessed') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: episode
        data_type: varchar
        description: "{{ doc('episode_name') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: measure
        data_type: varchar
        description: The standard's name for what is measured, such as anxiety.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: instrument
        data_type: varchar
        description: The questionnaire that served as this measure, such as phq9.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: scale
        data_type: varchar
        description: The scale that served as this measure.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: first_score
        data_type: double
        description: The first score between referral and end.
      - name: last_score
        data_type: double
        description: The last such score. Null unless there are two.
      - name: cutoff
        data_type: double
        description: The standard's cutoff for this scale.
      - name: was_case
        data_type: boolean
        description: "{{ doc('was_case') }}"
      - name: meets_goal
        data_type: boolean
        description: Whether the last score is on the well side, or meets the standard's own goal.
      - name: reliable_change
        data_type: varchar
        description: improved, unchanged or deteriorated, by the standard's threshold.
        data_tests:
          - accepted_values:
              arguments:
                values: [improved, unchanged, deteriorated]
      - name: last_date
        data_type: date
        description: "{{ doc('last_date') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
