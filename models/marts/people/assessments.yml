models:
  - name: assessments
    description: >-
      One row for each instrument that a person answered at one time, with where it came from.
      Person-level.
    config:
      meta:
        topic: people
        privacy: personal
        question: Which forms were filled in, and which file and line are they from?
    data_tests:
      - grain:
          arguments:
            columns: [assessment_id]
    columns:
      - name: assessment_id
        data_type: bigint
        description: "{{ doc('assessment_id') }}"
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: arm
        data_type: varchar
        description: "{{ doc('arm') }}"
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: occasion_number
        data_type: bigint
        description: "{{ doc('occasion_number') }}"
      - name: date
        data_type: date
        description: "{{ doc('date') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - relationships:
              arguments: {to: ref('scales'), field: instrument}
      - name: counts_for_change
        data_type: boolean
        description: "{{ doc('counts_for_change') }}"
      - name: is_placed_by_date
        data_type: boolean
        description: "{{ doc('is_placed_by_date') }}"
      - name: sitting_id
        data_type: bigint
        description: "{{ doc('sitting_id') }}"
      - name: n_versions
        data_type: bigint
        description: How many times it was loaded. The last load stands.
      - name: first_load_id
        data_type: bigint
        description: The load that first brought it.
      - name: load_id
        data_type: bigint
        description: "{{ doc('load_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('loads'), field: load_id}
      - name: file
        data_type: varchar
        description: "{{ doc('file') }}"
      - name: sheet
        data_type: varchar
        description: "{{ doc('sheet') }}"
      - name: line
        data_type: bigint
        description: "{{ doc('line') }}"
      - name: has_items
        data_type: boolean
        description: False if files gave its scores alone. It then has no rows in responses.
      - name: placement
        data_type: varchar
        description: >-
          inside an episode, outside every episode of the person, or unclear because two could hold
          it.
      - name: is_follow_up
        data_type: boolean
        description: "{{ doc('is_follow_up') }}"
      - name: is_in_treatment
        data_type: boolean
        description: "{{ doc('is_in_treatment') }}"
      - name: is_after_death
        data_type: boolean
        description: Whether it is dated after the person's recorded death.
