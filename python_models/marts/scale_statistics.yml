models:
  - name: scale_statistics
    description: >-
      One row for each statistic of a scale at baseline, such as alpha, kmo, auc or retest_icc.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: How reliable and accurate is each scale?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, statistic]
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
      - name: statistic
        data_type: varchar
        description: >-
          What the row gives, such as alpha (consistency) or floor (the share at the lowest
          score).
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
