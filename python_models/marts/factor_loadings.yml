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
        description: The questionnaire, by its id, such as phq9.
      - name: analysis
        data_type: varchar
        description: >-
          The model: efa (factors found in the data), cfa (the subscales), one_factor, or mimic
          (the subscales, with a group).
      - name: attribute
        data_type: varchar
        description: For mimic, the covariate.
      - name: factor
        data_type: varchar
        description: A scale's name, general, or factor_1 and so on in an EFA.
      - name: item
        data_type: varchar
        description: The question, by its name, such as phq9_3.
      - name: loading
        data_type: double
        description: The loading; in an EFA, after promax.
      - name: status
        data_type: varchar
        description: ok, or why a value is null or needs care.
