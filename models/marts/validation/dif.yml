models:
  - name: dif
    description: >-
      One row for each test of whether an item works differently between groups.
    config:
      meta:
        topic: validation
        privacy: exact
        question: Does an item work differently in some group?
    data_tests:
      - grain:
          arguments:
            columns: [name, attribute, item, method, parameter, contrast]
    columns:
      - name: name
        data_type: varchar
        description: "{{ doc('calibration_name') }}"
      - name: attribute
        data_type: varchar
        description: The attribute; for a paired link, instrument or occasion.
      - name: item
        data_type: varchar
        description: "{{ doc('item') }}"
      - name: method
        data_type: varchar
        description: >-
          The test: lrt (likelihood ratio), mantel_haenszel, mimic, or score, which tests each
          calibrated scale's items at the end of treatment against baseline.
        data_tests:
          - accepted_values:
              arguments:
                values: [lrt, mantel_haenszel, mimic, score]
      - name: parameter
        data_type: varchar
        description: For a paired link or a score test, slope or intercept.
      - name: contrast
        data_type: varchar
        description: >-
          For Mantel-Haenszel, the focal group against the largest. For a score test, the occasion.
      - name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - name: statistic
        data_type: double
        description: The test's chi-square. Larger is stronger evidence of a difference.
      - name: df
        data_type: double
        description: >-
          The test's degrees of freedom: how many parameters were let differ.
      - name: p
        data_type: double
        description: "{{ doc('p') }}"
      - name: p_adjusted
        data_type: double
        description: Adjusted over the items by Benjamini and Hochberg's method.
      - name: effect
        data_type: double
        description: >-
          ETS delta (binary items) or standardised mean difference for mantel_haenszel; the gap in
          location for lrt; the probit shift for mimic.
      - name: is_flagged
        data_type: boolean
        description: >-
          True if p_adjusted is under 0.05; for a paired link, if the parameter was freed.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
