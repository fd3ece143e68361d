models:
  - name: item_drift
    description: >-
      One row for each item of an active calibration: how it fits the answers loaded since.
    config:
      contract: {enforced: false}
      meta:
        topic: measurement
        privacy: exact
        question: Do the items still behave as they did when calibrated?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [calibration_id, instrument, item]
    columns:
      - name: calibration_id
        data_type: varchar
        description: "{{ doc('calibration_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('calibrations'), field: calibration_id}
      - name: name
        data_type: varchar
        description: "{{ doc('calibration_name') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: item
        data_type: varchar
        description: "{{ doc('item') }}"
      - name: n_answers
        data_type: bigint
        description: "{{ doc('n_answers') }}"
      - name: mean_residual
        data_type: double
        description: The mean answer less what the person's other answers predict, in categories.
      - name: effect
        data_type: double
        description: mean_residual in SDs of an answer.
      - name: infit
        data_type: double
        description: "{{ doc('infit') }}"
      - name: z
        data_type: double
        description: The sum of the residuals over its standard error.
      - name: p
        data_type: double
        description: "{{ doc('p') }}"
      - name: is_drifting
        data_type: boolean
        description: >-
          True if the effect is 0.2 or more, and p is under 0.01 after Bonferroni's correction.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
