models:
  - name: link_equity
    description: >-
      One row for each statistic of whether linked instruments give the same people the same theta.
    config:
      contract: {enforced: false}
      meta:
        topic: measurement
        privacy: exact
        question: Do linked instruments give the same people the same theta?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [name, occasion, instrument_1, instrument_2, statistic, theta]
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
      - name: statistic
        data_type: varchar
        description: >-
          first_order (mean of 1 less 2), second_order (variance of 1 over 2), correlation, or local
          (first order within a bin). With raw_ in front, the same of the raw-score analogues.
      - name: theta
        data_type: double
        description: For local, the middle of the bin of combined theta.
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
