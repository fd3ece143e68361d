models:
  - name: int_charts
    description: >-
      One row for each chart. Every outcome has one, and each scale and standard has another for
      the share of people who have two scores.
  - name: int_trend_points
    description: >-
      One row for each level, service, month, scale and measure, with its numerator and
      denominator, and the reasons why the month may not be judged.
    data_tests:
      - grain:
          arguments:
            columns: [level, service, month, instrument, scale, measure]
