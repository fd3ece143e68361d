models:
  - name: linked_scores
    description: >-
      One row for each source of a sitting: theta on a link's common scale. Person-level.
    config:
      meta:
        topic: people
        privacy: personal
        question: Where does each person stand on the common scale of linked instruments?
    data_tests:
      - grain:
          arguments:
            columns: [name, source, sitting_id]
    columns:
      - name: name
        data_type: varchar
        description: "{{ doc('link_name') }}"
      - name: source
        data_type: varchar
        description: combined, or the one instrument that this theta rests on.
      - name: sitting_id
        data_type: bigint
        description: "{{ doc('sitting_id') }}"
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: episode_id}
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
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
      - name: occasion_number
        data_type: bigint
        description: "{{ doc('occasion_number') }}"
      - name: date
        data_type: date
        description: "{{ doc('date') }}"
      - name: is_follow_up
        data_type: boolean
        description: "{{ doc('is_follow_up') }}"
      - name: counts_for_change
        data_type: boolean
        description: "{{ doc('counts_for_change') }}"
      - name: is_placed_by_date
        data_type: boolean
        description: "{{ doc('is_placed_by_date') }}"
      - name: theta
        data_type: double
        description: "{{ doc('theta') }}"
      - name: theta_se
        data_type: double
        description: "{{ doc('theta_se') }}"
      - name: rasch_theta
        data_type: double
        description: The Rasch analogue of this instrument's raw score, on a scale of its own.
      - name: calibration_id
        data_type: varchar
        description: "{{ doc('calibration_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('calibrations'), field: calibration_id}
