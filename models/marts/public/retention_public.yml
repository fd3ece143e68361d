models:
  - name: retention_public
    description: >-
      One row for each row of retention with ten times min_cell starters, and four times min_cell
      still at risk. Shares are rounded to steps of min_cell people or more. Totals stand beside
      their parts: do not sum it without choosing one level and one period_type. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of retention may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, day]
    columns:
      - name: level
        data_type: varchar
        description: overall for all services together, or else service.
      - name: service
        data_type: varchar
        description: The service. Null for all services together.
      - name: period
        data_type: varchar
        description: When the episodes started, which is all or a year.
      - name: n_started
        data_type: bigint
        description: Episodes that started, to the nearest five.
      - name: day
        data_type: bigint
        description: Days since the start.
      - name: in_treatment
        data_type: double
        description: The share still in treatment, rounded.
      - name: in_treatment_low
        data_type: double
        description: The low end of its 95% interval, rounded down.
      - name: in_treatment_high
        data_type: double
        description: The high end of that interval, rounded up.
      - name: period_type
        data_type: varchar
        description: Whether the period is all, a year or a quarter.
      - name: period_start
        data_type: date
        description: The period's first day. Null for all.
