models:
  - name: band_moves
    description: >-
      One row for each service, period, scale and pair of first and last bands. Exact counts.
      Totals stand beside their parts: do not sum it without choosing one level and one
      period_type.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: How many moved from one band of severity to another?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, instrument, scale, baseline_band, last_band]
    columns:
      - name: level
        data_type: varchar
        description: overall for all services together, or service for one.
        data_tests:
          - accepted_values:
              arguments:
                values: [overall, service]
      - name: service
        data_type: varchar
        description: The service's name. Null on a row for all services together.
      - name: period
        data_type: varchar
        description: all, or the year or quarter of the last assessment, as in 2025 or 2025-Q3.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
      - name: baseline_band
        data_type: varchar
        description: The band of the first score.
      - name: last_band
        data_type: varchar
        description: The band of the last score.
      - name: band_move
        data_type: varchar
        description: >-
          Whether the last score is in a better band than the first, the same, or a worse one.
      - name: n_persons
        data_type: bigint
        description: The people behind this row.
      - name: period_type
        data_type: varchar
        description: all, year or quarter. Choose one before you sum or chart.
      - name: period_start
        data_type: date
        description: The period's first day. Null for all.
