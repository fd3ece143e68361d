models:
  - name: growth_models
    description: >-
      One row for each term of a growth curve: the mixed model of every assessment, with a line
      for each person. Exact counts.
    config:
      contract: {enforced: false}
      meta:
        topic: outcomes
        privacy: exact
        question: How fast do people change?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, metric, term, arm]
    columns:
      - name: level
        data_type: varchar
        description: pooled for everyone together, or service.
      - name: service
        data_type: varchar
        description: The service. Null when pooled.
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: metric
        data_type: varchar
        description: >-
          What was modelled: score or theta.
      - name: term
        data_type: varchar
        description: >-
          intercept and slope give the average line. arm_intercept and arm_slope are an arm less
          the reference arm. sd_intercept, sd_slope and correlation say how people's own lines
          vary, and sd_residual how scores vary about them.
      - name: arm
        data_type: varchar
        description: The arm of an arm_ term, and otherwise null.
      - name: reference_arm
        data_type: varchar
        description: The arm that it is compared with.
      - name: estimate
        data_type: double
        description: The term's value. A slope is the change for one unit of time, after shaping.
      - name: se
        data_type: double
        description: The standard error of an intercept or slope.
      - name: df
        data_type: double
        description: >-
          The degrees of freedom of its test: people, less arms.
      - name: p
        data_type: double
        description: The two-sided p value against 0.
      - name: ci_low
        data_type: double
        description: "{{ doc('ci_low') }}"
      - name: ci_high
        data_type: double
        description: "{{ doc('ci_high') }}"
      - name: time
        data_type: varchar
        description: >-
          What time is counted in: session, weeks or occasion.
      - name: shape
        data_type: varchar
        description: >-
          What was done to time before the line was fitted: linear (nothing), sqrt or log.
      - name: n_persons
        data_type: bigint
        description: The episodes in the model, with those scored only once.
      - name: n_scores
        data_type: bigint
        description: The scores in the model.
      - name: status
        data_type: varchar
        description: >-
          ok, or why there is no estimate, or what was left out. boundary means that the data
          cannot tell all the ways in which people's lines vary; the average line still holds.
