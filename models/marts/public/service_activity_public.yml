models:
  - name: service_activity_public
    description: >-
      service_activity without figures on min_cell episodes or fewer, and rounded. Totals stand
      beside their parts: do not sum it without choosing one level and one period_type. Safe to
      publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of service_activity may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period]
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
      - name: n_referred
        data_type: bigint
        description: Episodes referred in the period.
      - name: n_open
        data_type: bigint
        description: >-
          Episodes still open, by the period in which they were last seen or else referred.
      - name: n_ended
        data_type: bigint
        description: Episodes that ended in the period.
      - name: n_lapsed
        data_type: bigint
        description: Lapsed episodes that were last seen in the period.
      - name: n_unknown
        data_type: bigint
        description: Episodes last seen in the period, where nothing says how episodes end.
      - name: n_waited
        data_type: bigint
        description: Referrals that were first assessed in the period.
      - name: mean_sessions
        data_type: double
        description: Of the ended, lapsed and unknown episodes.
      - name: median_sessions
        data_type: double
        description: Of the ended, lapsed and unknown episodes.
      - name: mean_days_to_first
        data_type: double
        description: From referral to first assessment, of those in n_waited.
      - name: median_days_to_first
        data_type: double
        description: From referral to first assessment, of those in n_waited.
      - name: as_of
        data_type: date
        description: The day at which episodes were judged open or lapsed.
      - name: period_type
        data_type: varchar
        description: all, year or quarter. Choose one before you sum or chart.
      - name: period_start
        data_type: date
        description: The period's first day. Null for all.
