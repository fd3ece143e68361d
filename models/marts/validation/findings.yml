models:
  - name: findings
    description: >-
      One row for each failed criterion of measurement quality, as a plain sentence, and one
      for each finding on a link's equity.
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
        description: "{{ doc('instrument') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('scales'), field: instrument}
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: item
        data_type: varchar
        description: "{{ doc('item') }}"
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
        description: "{{ doc('estimate') }}"
      - name: threshold
        data_type: double
        description: The limit that the estimate was judged against.
      - name: message
        data_type: varchar
        description: The finding, with the value and what was expected.
