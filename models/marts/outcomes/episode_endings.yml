models:
  - name: episode_endings
    description: >-
      One row for each service, period and reason for ending. Exact counts. Totals stand beside
      their parts: do not sum it without choosing one level and one period_type.
    config:
      meta:
        topic: episodes
        privacy: exact
        question: Why did treatment end?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, end_reason]
    columns:
      - name: level
        data_type: varchar
        description: overall for all services together, or service for one.
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [overall, service]
      - name: service
        data_type: varchar
        description: The service's name. Null on a row for all services together.
      - name: period
        data_type: varchar
        description: all, or a year or a quarter, as in 2025 or 2025-Q3.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: end_reason
        data_type: varchar
        description: Why treatment ended, as the files give it, or (lapsed), or (not recorded).
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_episodes
        data_type: bigint
        description: The episodes that ended so.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: share
        data_type: double
        description: Of the service's ended and lapsed episodes in the period.
      - name: period_type
        data_type: varchar
        description: all, year or quarter. Choose one before you sum or chart.
      - name: period_start
        data_type: date
        description: The period's first day. Null for all.
