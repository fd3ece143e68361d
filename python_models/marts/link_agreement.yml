models:
  - name: link_agreement
    description: >-
      One row for each symptom of a paired link: how often each instrument finds it, and how often
      they agree.
    config:
      contract: {enforced: false}
      meta:
        topic: measurement
        privacy: exact
        question: How often do linked instruments agree on a symptom?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [name, occasion, item_1, item_2]
    columns:
      - name: name
        data_type: varchar
        description: "{{ doc('link_name') }}"
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion_or_all') }}"
      - name: instrument_1
        data_type: varchar
        description: "{{ doc('instrument_1') }}"
      - name: instrument_2
        data_type: varchar
        description: "{{ doc('instrument_2') }}"
      - name: item_1
        data_type: varchar
        description: The symptom's item in instrument_1.
      - name: item_2
        data_type: varchar
        description: Its item in instrument_2.
      - name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - name: endorsement_1
        data_type: double
        description: The share above the lowest category of item_1.
      - name: endorsement_2
        data_type: double
        description: The share who have the symptom on item_2.
      - name: concordance
        data_type: double
        description: The share in the same category on both.
      - name: kappa
        data_type: double
        description: >-
          Agreement between the two items beyond chance, where 1 is perfect: Cohen's, with
          quadratic weights.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
