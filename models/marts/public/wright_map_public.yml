models:
  - name: wright_map_public
    description: >-
      wright_map without counts up to min_cell, and the rest rounded to 5. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of wright_map may be published?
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
      - name: item
        data_type: varchar
        description: The question, by its name, such as phq9_3.
      - name: measure
        data_type: double
        description: The place on the Rasch scale, in logits. 0 is the people's mean.
      - name: n_persons
        data_type: bigint
        description: The people in a bin a quarter of a logit wide.
