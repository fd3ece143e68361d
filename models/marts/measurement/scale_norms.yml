models:
  - name: scale_norms
    description: >-
      One row for each version of the SD and alpha behind reliable change, and for each that could
      not be estimated.
    config:
      meta:
        topic: measurement
        privacy: exact
        question: Which SD and reliability does reliable change rest on?
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, version]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: version
        data_type: bigint
        description: "{{ doc('version') }}"
      - name: is_active
        data_type: boolean
        description: "{{ doc('is_active') }}"
      - name: created_at
        data_type: timestamp
        description: "{{ doc('created_at') }}"
      - name: n_persons
        data_type: bigint
        description: The complete baseline assessments.
      - name: sd
        data_type: double
        description: The standard deviation of the baseline scores.
      - name: alpha
        data_type: double
        description: >-
          Cronbach's alpha: how consistently the items measure one thing, from 0 to 1.
      - name: se_of_change
        data_type: double
        description: sd * sqrt(2 * (1 - alpha)).
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
