models:
  - name: correlations
    description: >-
      One row for each ordered pair of scales and numeric attributes at baseline: Pearson's r.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: How do the scales and numeric attributes correlate?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [variable_1, variable_2]
    columns:
      - name: variable_1
        data_type: varchar
        description: A scale, as in phq9.total, or a numeric attribute.
      - name: variable_2
        data_type: varchar
        description: The scale or attribute that it is correlated with.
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
