models:
  - name: standard_outcomes
    description: >-
      One row for each standard and episode: whether it counts, and its outcome. Person-level.
    config:
      meta:
        topic: standards
        privacy: personal
        question: Did this episode count under a standard, and did the person recover?
    data_tests:
      - grain:
          arguments:
            columns: [standard, person_id, episode]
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
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: quarter
        data_type: varchar
        description: The quarter in which the episode ended, as in 2025-Q3.
      - name: is_finished
        data_type: boolean
        description: Whether the standard counts it.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: was_case
        data_type: boolean
        description: A case on any measure at first. Null if a missing score leaves that unknown.
      - name: is_paired
        data_type: boolean
        description: Whether every measure has two scores.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: recovered
        data_type: boolean
        description: A paired case that meets the goal on every measure. Null unless finished.
      - name: reliable_change
        data_type: varchar
        description: >-
          improved or deteriorated if a measure did and none went the other way, or else unchanged.
          Null unless finished and paired.
        data_tests:
          - accepted_values:
              arguments:
                values: [improved, unchanged, deteriorated]
      - name: reliably_recovered
        data_type: boolean
        description: Recovered and improved. Null unless finished.
      - name: is_covered
        data_type: boolean
        description: False if the rule book has a measure for its problem that the standard lacks.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: status
        data_type: varchar
        description: finished, or why not.
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [finished, open, in_doubt, no_end_recorded, lapsed, too_few_sessions,
                  unpaired]
      - name: ended_on
        data_type: date
        description: >-
          The day that gives its month and quarter: the episode's ended_on, or failing that its
          last assessment.
