models:
  - name: findings
    description: >-
      One row for each failed criterion of measurement quality, as a plain sentence, and one
      for each verdict on a link's equity.
    config:
      meta:
        topic: validation
        privacy: exact
        question: Does a questionnaire fall short of any usual criterion?
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, item, statistic, estimate, message]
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
      - name: topic
        data_type: varchar
        description: >-
          reliability, range, dimensionality, structure, item_fit, categories, retest, accuracy,
          dif, drift, standardised_fit or equity.
      - name: statistic
        data_type: varchar
        description: The statistic or check that failed.
      - name: estimate
        data_type: double
        description: The value of what this row names. Null if it cannot be estimated.
      - name: threshold
        data_type: double
        description: The limit that the estimate was judged against.
      - name: message
        data_type: varchar
        description: The finding, with the value and what was expected.
