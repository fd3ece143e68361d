models:
  - name: odd_forms
    description: >-
      One row for each episode's last form on an instrument, if it has one answer throughout or
      repeats the form before. Person-level.
    config:
      meta:
        topic: operations
        privacy: personal
        question: Whose last form may not have been really filled in?
    data_tests:
      - grain:
          arguments:
            columns: [episode_id, instrument]
    columns:
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: is_straight_lined
        data_type: boolean
        description: True if the form has one answer throughout, as a well person's may.
      - name: is_repeated
        data_type: boolean
        description: True if its answers vary, and are exactly those of the form before.
      - name: is_suspect
        data_type: boolean
        description: True if the service has far more forms of this kind than expected.
