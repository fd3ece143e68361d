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
      - &instrument
        name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - &scale
        name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: kind
        data_type: varchar
        description: "{{ doc('item_or_persons') }}"
        data_tests:
          - accepted_values:
              arguments:
                values: [item, person]
      - &item
        name: item
        data_type: varchar
        description: "{{ doc('item') }}"
      - &measure
        name: measure
        data_type: double
        description: The place on the Rasch scale, in logits. 0 is the people's mean.
      - &n_persons
        name: n_persons
        data_type: bigint
        description: The people in a bin a quarter of a logit wide.
      - name: centred_measure
        data_type: double
        description: "{{ doc('centred_measure') }}"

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
      - *instrument
      - *scale
      - name: kind
        data_type: varchar
        description: "{{ doc('item_or_persons') }}"
      - *item
      - *measure
      - *n_persons
