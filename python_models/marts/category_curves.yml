models:
  - name: category_curves
    description: >-
      One row for each category of an item at each theta: how likely it is to be chosen.
    config:
      contract: {enforced: false}
      meta:
        topic: measurement
        privacy: exact
        question: How likely is each answer at each level of the trait?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [calibration_id, instrument, item, occasion, category, theta]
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
      - name: item
        data_type: varchar
        description: The question, by its name, such as phq9_3.
      - name: occasion
        data_type: varchar
        description: Null for all occasions, else baseline or later.
      - name: category
        data_type: bigint
        description: The category, from 0 for the fewest points.
      - name: points
        data_type: double
        description: The category's points.
      - name: theta
        data_type: double
        description: The trait, on the calibration's scale. It rises with the score.
      - name: probability
        data_type: double
        description: The chance that someone at this theta chooses the category.
