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
        description: The calibration's name and version, as in phq9.total:1.
        data_tests:
          - relationships:
              arguments: {to: ref('calibrations'), field: calibration_id}
      - name: name
        data_type: varchar
        description: >-
          The calibration: instrument.scale, or a link.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
      - name: occasion
        data_type: varchar
        description: Null for all occasions, else baseline or later.
      - name: score
        data_type: double
        description: The score of a complete assessment.
      - name: theta
        data_type: double
        description: The trait, on the calibration's scale. It rises with the score.
      - name: theta_se
        data_type: double
        description: >-
          How unsure theta is: its posterior standard deviation.
