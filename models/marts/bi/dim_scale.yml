models:
  - name: dim_scale
    description: >-
      One row for each scale, or set of joint measures, that has a score.
    config:
      meta:
        topic: dashboards
        privacy: exact
        question: Which scales are in use?
    data_tests:
      - grain:
          arguments:
            columns: [scale_key]
    columns:
      - name: scale_key
        data_type: varchar
        description: The instrument and scale, as in phq9.total. The key.
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument_or_joint') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: label
        data_type: varchar
        description: "{{ doc('label') }}"
      - name: is_main
        data_type: boolean
        description: Whether it is the scale that stands for its instrument.
      - name: higher_is
        data_type: varchar
        description: better or worse. Null for joint measures.
      - name: lowest_score
        data_type: double
        description: The least that the scale can give.
      - name: highest_score
        data_type: double
        description: The most that it can give.
      - name: cutoff
        data_type: double
        description: The score that divides cases from the rest.
      - name: reliable_change
        data_type: double
        description: The least change that counts as more than measurement error.
