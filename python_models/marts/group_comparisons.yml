models:
  - name: group_comparisons
    description: >-
      One row for each mean, ANOVA or t test of a measure across an attribute's groups or a scale's
      bands. Exact counts.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: Do groups that should differ really differ?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, outcome, grouped_by, method, group_1, group_2]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: outcome
        data_type: varchar
        description: >-
          What is compared: instrument.scale, or an attribute.
      - name: grouped_by
        data_type: varchar
        description: An attribute, or band for this scale's bands.
      - name: method
        data_type: varchar
        description: >-
          mean for one group's mean, anova for a test of all groups, or t for a test of two.
      - name: group_1
        data_type: varchar
        description: The group of a mean; the first group of a t test.
      - name: group_2
        data_type: varchar
        description: The second group of a t test.
      - name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - name: estimate
        data_type: double
        description: A group's mean, or group_2's less group_1's.
      - name: ci_low
        data_type: double
        description: "{{ doc('ci_low') }}"
      - name: ci_high
        data_type: double
        description: "{{ doc('ci_high') }}"
      - name: statistic
        data_type: double
        description: >-
          The test's statistic: F for anova, and t for two groups.
      - name: df
        data_type: double
        description: Degrees of freedom; for F, those of its numerator.
      - name: p
        data_type: double
        description: "{{ doc('p') }}"
      - name: p_adjusted
        data_type: double
        description: The t test's p value, after Bonferroni's correction.
      - name: d
        data_type: double
        description: The difference over the two groups' pooled SD.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
      - name: sd
        data_type: double
        description: The group's standard deviation, beside its mean.
      - name: median
        data_type: double
        description: The group's median, beside its mean.
