models:
  - name: person_attributes
    description: >-
      One row for each attribute of an episode, as it was at baseline. Person-level.
    config:
      meta:
        topic: people
        privacy: personal
        question: What was each person's sex, age or other attribute at baseline?
    data_tests:
      - grain:
          arguments:
            columns: [person_id, episode, attribute]
    columns:
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id_if_assessed') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: episode_id}
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: attribute
        data_type: varchar
        description: "{{ doc('attribute') }}"
      - name: value
        data_type: varchar
        description: The value, as text.
      - name: number
        data_type: double
        description: The value, if it is a number.
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
