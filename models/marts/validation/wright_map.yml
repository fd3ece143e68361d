models:
  - name: wright_map
    description: >-
      One row for each item, and for each bin of people, on a validated scale's Rasch measure. Exact
      counts.
    config:
      meta:
        topic: validation
        privacy: exact
        question: Are the items aimed at the people who answer them?
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, kind, item, measure]
    columns:
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
      - name: kind
        data_type: varchar
        description: Whether the row places an item or a group of persons.
        data_tests:
          - accepted_values:
              arguments:
                values: [item, person]
      - name: item
        data_type: varchar
        description: The question, by its name, such as phq9_3.
      - name: measure
        data_type: double
        description: The place on the Rasch scale, in logits. 0 is the people's mean.
      - name: n_persons
        data_type: bigint
        description: The people in a bin a quarter of a logit wide.
      - name: centred_measure
        data_type: double
        description: The measure less the items' mean measure, as Rasch papers give it.
