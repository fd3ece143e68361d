models:
  - name: principal_components
    description: >-
      One row for each variable on each of the first five principal components of a validated
      instrument, at baseline.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: Which items vary together?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, variables, component, variable]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: variables
        data_type: varchar
        description: >-
          What was analysed: the scale's items, or the instrument's subscales.
      - name: component
        data_type: bigint
        description: From 1, the largest first.
      - name: variable
        data_type: varchar
        description: The item or subscale.
      - name: loading
        data_type: double
        description: Its correlation with the component.
      - name: eigenvalue
        data_type: double
        description: The component's variance, where each variable has 1.
      - name: share
        data_type: double
        description: That as a share of all the variance.
      - name: n_persons
        data_type: bigint
        description: The people with every answer.
      - name: status
        data_type: varchar
        description: ok, or why there are no components.
