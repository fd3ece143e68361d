models:
  - name: factor_fit
    description: >-
      One row for each fit index of a factor model, and for each eigenvalue of the parallel
      analysis.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: How well does each factor model fit?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, analysis, attribute, statistic]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: analysis
        data_type: varchar
        description: efa, cfa, one_factor, mimic or parallel.
        data_tests:
          - accepted_values:
              arguments:
                values: [parallel, efa, cfa, one_factor, mimic]
      - name: attribute
        data_type: varchar
        description: "{{ doc('covariate') }}"
      - name: statistic
        data_type: varchar
        description: >-
          chi2, df, p, relative_chi2, rmsea, cfi, tli or srmr; for parallel, n_factors and the
          eigenvalues.
      - name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - name: estimate
        data_type: double
        description: "{{ doc('estimate') }}"
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
