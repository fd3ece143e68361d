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
      - name: other_factor
        data_type: varchar
        description: The other factor.
      - name: estimate
        data_type: double
        description: The correlation between the two factors, from -1 to 1.
      - name: status
        data_type: varchar
        description: ok, or why a value is null or needs care.
