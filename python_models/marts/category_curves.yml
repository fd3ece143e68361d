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
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion_of_parameters') }}"
      - name: category
        data_type: bigint
        description: "{{ doc('category') }}"
      - name: points
        data_type: double
        description: "{{ doc('points') }}"
      - name: theta
        data_type: double
        description: "{{ doc('theta') }}"
      - name: probability
        data_type: double
        description: The chance that someone at this theta chooses the category.
