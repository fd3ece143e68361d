models:
  - name: factor_correlations
    description: >-
      One row for each pair of factors in a model.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: How do the factors correlate?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, analysis, attribute, factor, other_factor]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: analysis
        data_type: varchar
        description: "{{ doc('analysis') }}"
      - name: attribute
        data_type: varchar
        description: "{{ doc('covariate') }}"
      - name: factor
        data_type: varchar
        description: "{{ doc('factor') }}"
      - name: other_factor
        data_type: varchar
        description: The other factor.
      - name: estimate
        data_type: double
        description: The correlation between the two factors, from -1 to 1.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
