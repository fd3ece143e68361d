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
        description: "{{ doc('n_persons') }}"
      - name: estimate
        data_type: double
        description: "{{ doc('estimate') }}"
      - name: ci_low
        data_type: double
        description: "{{ doc('ci_low') }}"
      - name: ci_high
        data_type: double
        description: "{{ doc('ci_high') }}"
      - name: p
        data_type: double
        description: "{{ doc('p') }}"
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
