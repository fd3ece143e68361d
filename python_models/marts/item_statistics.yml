models:
  - name: item_statistics
    description: >-
      One row for each statistic of an item in a scale, such as item_rest_r, infit or retest_kappa.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: How well does each item fit its scale?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, item, statistic]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('scales'), field: instrument}
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: item
        data_type: varchar
        description: "{{ doc('item') }}"
      - name: statistic
        data_type: varchar
        description: >-
          What the row gives, such as item_rest_r (how well the item follows the others) or
          outfit.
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
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
