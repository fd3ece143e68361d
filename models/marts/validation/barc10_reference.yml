models:
  - name: barc10_reference
    description: >-
      One row for each BARC-10 item: the parameters that its yes-or-no ARC form had in Table 1 of
      Vilsaint and colleagues (2017). For comparison with a calibration of arc.total. They do not
      score six-point answers.
    config:
      meta:
        topic: validation
        privacy: exact
        question: What did the BARC-10's paper find for each item?
    data_tests:
      - grain:
          arguments:
            columns: [item]
    columns:
      - name: item
        data_type: varchar
        description: The BARC-10 item, such as barc10_1.
      - name: arc_domain
        data_type: varchar
        description: The ARC subscale that it was taken from.
      - name: topic
        data_type: varchar
        description: What it asks about, in a word or two.
      - name: threshold
        data_type: double
        description: The level of recovery capital at which half agree.
      - name: threshold_se
        data_type: double
        description: "{{ doc('threshold_se') }}"
      - name: slope
        data_type: double
        description: How sharply the item tells higher from lower.
      - name: slope_se
        data_type: double
        description: "{{ doc('threshold_se') }}"
      - name: note
        data_type: varchar
        description: Whether the figures are in doubt.
