models:
  - name: factor_loadings
    description: >-
      One row for each standardised loading.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: Which factor does each item load on?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, analysis, attribute, factor, item]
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
      - name: item
        data_type: varchar
        description: "{{ doc('item') }}"
      - name: loading
        data_type: double
        description: The loading; in an EFA, after promax.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
