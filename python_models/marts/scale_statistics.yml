models:
  - name: scale_statistics
    description: >-
      One row for each statistic of a scale at baseline, such as alpha, kmo, auc or retest_icc.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: How reliable and accurate is each scale?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, statistic]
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
      - name: statistic
        data_type: varchar
        description: >-
          What the row gives, such as alpha (consistency) or floor (the share at the lowest
          score).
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
      - name: p
        data_type: double
        description: >-
          The p value: how often chance alone would give a result this far from no effect.
      - name: status
        data_type: varchar
        description: ok, or why a value is null or needs care.
