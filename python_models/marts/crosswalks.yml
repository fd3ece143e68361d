models:
  - name: crosswalks
    description: >-
      One row for each raw score of a calibrated scale: the theta to expect, knowing only that
      score.
    config:
      contract: {enforced: false}
      meta:
        topic: measurement
        privacy: exact
        question: Which theta goes with a raw score?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [calibration_id, instrument, occasion, score]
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
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion_of_parameters') }}"
      - name: score
        data_type: double
        description: The score of a complete assessment.
      - name: theta
        data_type: double
        description: "{{ doc('theta') }}"
      - name: theta_se
        data_type: double
        description: "{{ doc('theta_se') }}"
