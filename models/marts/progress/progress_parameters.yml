models:
  - name: progress_parameters
    description: >-
      One row for each weight of a model of expected progress. A target is the sum of estimate
      times feature times ln(session) to the power.
    config:
      meta:
        topic: progress
        privacy: exact
        question: What are the weights of that model?
    data_tests:
      - grain:
          arguments:
            columns: [model_id, target, feature, power]
    columns:
      - name: model_id
        data_type: varchar
        description: "{{ doc('model_id') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: is_active
        data_type: boolean
        description: "{{ doc('is_active') }}"
      - name: target
        data_type: varchar
        description: >-
          expected, better_end or worse_end, as a severity from 0 (the best score) to 1 (the
          worst); or recovery, as log odds.
      - name: feature
        data_type: varchar
        description: >-
          one; first, the first severity; root_latest and root_recent, the square roots of the
          latest and of the mean of the last three; or log_weeks, a fifth of ln(1 + weeks since
          the first).
      - name: power
        data_type: bigint
        description: >-
          The power of ln(session), counted from the first score and held at last_session.
      - name: estimate
        data_type: double
        description: What the feature, times the power of ln(session), is multiplied by.
