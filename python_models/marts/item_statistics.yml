models:
  - name: item_statistics
    description: >-
      One row for each statistic of an item in a scale, such as item_rest_r, infit or retest_kappa.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: How well does each item fit its scale?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, item, statistic]
    columns:
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
        data_tests:
          - relationships:
              arguments: {to: ref('scales'), field: instrument}
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
      - name: item
        data_type: varchar
        description: The question, by its name, such as phq9_3.
      - name: statistic
        data_type: varchar
        description: >-
          What the row gives, such as item_rest_r (how well the item follows the others) or
          outfit.
      - name: n_persons
        data_type: bigint
        description: The people behind this row.
      - name: estimate
        data_type: double
        description: The value of what this row names. Null if it cannot be estimated.
      - name: ci_low
        data_type: double
        description: The lower end of the 95% interval.
      - name: ci_high
        data_type: double
        description: The upper end of the 95% interval.
      - name: status
        data_type: varchar
        description: ok, or why a value is null or needs care.
