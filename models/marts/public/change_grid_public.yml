models:
  - name: change_grid_public
    description: >-
      change_grid without counts up to min_cell, and the rest rounded to 5. Totals stand beside
      their parts: do not sum it without choosing one level and one period_type. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of change_grid may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, instrument, scale, baseline_from, last_from]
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
      - name: baseline_from
        data_type: double
        description: The lower edge of the first score's bin.
      - name: last_from
        data_type: double
        description: The lower edge of the last score's bin.
      - name: width
        data_type: double
        description: >-
          The width of a bin: an eighth of the scale's range.
      - name: n_persons
        data_type: bigint
        description: The people behind this row.
      - name: period_type
        data_type: varchar
        description: all, year or quarter. Choose one before you sum or chart.
      - name: period_start
        data_type: date
        description: The period's first day. Null for all.
