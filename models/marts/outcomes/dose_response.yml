models:
  - name: dose_response
    description: >-
      One row for each service, scale and number of sessions attended, over finished episodes.
      People choose when to stop, so this does not show what more sessions would do. Exact counts.
      It holds totals beside their parts: filter on level before you sum.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: How did people do who came to so many sessions?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, n_sessions]
    columns:
      - name: level
        data_type: varchar
        description: overall for all services together, or service for one.
      - name: service
        data_type: varchar
        description: The service's name. Null on a row for all services together.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
      - name: n_sessions
        data_type: bigint
        description: The sessions attended, as in episodes.
      - name: n_episodes
        data_type: bigint
        description: The finished episodes with a score and this many sessions.
      - name: n_paired
        data_type: bigint
        description: Those with two scores or more.
      - name: n_cases
        data_type: bigint
        description: The paired who began on the clinical side of the cutoff.
      - name: n_improved
        data_type: bigint
        description: The paired who improved reliably.
      - name: n_recovered
        data_type: bigint
        description: The cases who ended on the well side.
      - name: improvement_rate
        data_type: double
        description: The share of those with two scores who improved reliably.
      - name: improvement_rate_low
        data_type: double
        description: The lower end of its 95% interval.
      - name: improvement_rate_high
        data_type: double
        description: The upper end of its 95% interval.
      - name: recovery_rate
        data_type: double
        description: >-
          Of the cases with two scores, the share who ended on the well side of the cutoff.
      - name: recovery_rate_low
        data_type: double
        description: The lower end of its 95% interval.
      - name: recovery_rate_high
        data_type: double
        description: The upper end of its 95% interval.
      - name: mean_baseline
        data_type: double
        description: The mean first score of the paired.
      - name: mean_change
        data_type: double
        description: Their mean last score less their first.
      - name: mean_change_low
        data_type: double
        description: The lower end of its 95% interval.
      - name: mean_change_high
        data_type: double
        description: The upper end of its 95% interval.
      - name: status
        data_type: varchar
        description: ok, or why there is no change, or that the files give no count of sessions.
