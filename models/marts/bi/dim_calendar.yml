models:
  - name: dim_calendar
    description: >-
      One row for each day of the years in which episodes ended. A stray date adds no year.
    config:
      meta:
        topic: dashboards
        privacy: exact
        question: Which month, quarter and year is a day in?
    data_tests:
      - grain:
          arguments:
            columns: [date]
    columns:
      - name: date
        data_type: date
        description: The day. The key.
      - name: month
        data_type: date
        description: The first day of its month.
      - name: quarter
        data_type: varchar
        description: Its quarter, as in 2025-Q3.
      - name: year
        data_type: bigint
        description: The day's calendar year.
      - name: reporting_year
        data_type: varchar
        description: >-
          The year as the marts' periods name it, such as 2024-25 where years start in April.
