models:
  - name: information_curves
    description: >-
      One row for each active calibration, source and theta: how precisely it measures there.
    config:
      contract: {enforced: false}
      meta:
        topic: measurement
        privacy: exact
        question: Where on the trait does a scale measure precisely?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [calibration_id, source, occasion, theta]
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
      - name: source
        data_type: varchar
        description: The instrument, or combined for a whole link.
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion_of_parameters') }}"
      - name: theta
        data_type: double
        description: "{{ doc('theta') }}"
      - name: information
        data_type: double
        description: >-
          How precisely the items measure at this theta. The standard error is 1 over its root.
      - name: theta_se
        data_type: double
        description: One over the root of the information.
      - name: local_reliability
        data_type: double
        description: >-
          How reliable scores are at this theta, where 1 is perfect: 1 less 1 over information.
