models:
  - name: item_parameters
    description: >-
      One row for each parameter of each version. Exported as CSV, it serves another workspace as a
      parameters file.
    config:
      meta:
        topic: measurement
        privacy: exact
        question: What are each item's slope and thresholds?
    data_tests:
      - grain:
          arguments:
            columns: [calibration_id, instrument, item, occasion, parameter]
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
        description: The item. Null for a parameter of the population.
      - name: occasion
        data_type: varchar
        description: >-
          Null for all occasions; baseline or later where a link differs by occasion; for mean and
          sd, the group's occasions.
      - name: parameter
        data_type: varchar
        description: slope, threshold_1 and so on; or prior_sd, mean or sd.
      - name: estimate
        data_type: double
        description: "{{ doc('estimate') }}"
      - name: se
        data_type: double
        description: The standard error. Null if fixed.
      - name: is_fixed
        data_type: boolean
        description: True if given, or fixed by the model.
      - name: is_active
        data_type: boolean
        description: "{{ doc('is_active') }}"
      - name: model
        data_type: varchar
        description: "{{ doc('model') }}"
      - name: scoring_key
        data_type: varchar
        description: "{{ doc('scoring_key') }}"
