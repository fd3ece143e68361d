models:
  - name: retention
    description: >-
      One row for each level, service, period of starting and seventh day up to two years: how many
      are still in treatment, and how the rest left. The six shares add up to 1. Counts are exact.
      Totals stand beside their parts: do not sum it without choosing one level and one period_type.
    config:
      meta:
        topic: episodes
        privacy: exact
        question: How long do people stay, and how do they leave?
        is_in_package: true
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, day]
    columns:
      - &level
        name: level
        data_type: varchar
        description: "{{ doc('level') }}"
      - &service
        name: service
        data_type: varchar
        description: "{{ doc('service_or_all') }}"
      - &period
        name: period
        data_type: varchar
        description: When the episodes started, which is all or a year.
      - name: n_started
        data_type: bigint
        description: >-
          Episodes that started, other than those whose state is unknown or whose dates are in
          doubt.
      - &day
        name: day
        data_type: bigint
        description: Days since the start.
      - name: n_at_risk
        data_type: bigint
        description: Episodes that are known to have lasted this long.
      - name: in_treatment
        data_type: double
        description: The Kaplan-Meier share that lasted longer than this.
      - name: in_treatment_low
        data_type: double
        description: >-
          The low end of its 95% interval, by Greenwood's formula on the log-log scale. Null at 0
          and 1.
      - name: in_treatment_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - name: completed
        data_type: double
        description: The Aalen-Johansen share whose ending was completed by this day.
      - name: dropped_out
        data_type: double
        description: The Aalen-Johansen share whose ending was dropped_out by this day.
      - name: transferred
        data_type: double
        description: The Aalen-Johansen share whose ending was transferred by this day.
      - name: died
        data_type: double
        description: The Aalen-Johansen share whose ending was died by this day.
      - name: other
        data_type: double
        description: The Aalen-Johansen share whose ending was other by this day.
      - &period_type
        name: period_type
        data_type: varchar
        description: "{{ doc('period_type') }}"
      - &period_start
        name: period_start
        data_type: date
        description: "{{ doc('period_start') }}"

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
      - *level
      - *service
      - *period
      - name: n_started
        data_type: bigint
        description: Episodes that started, to the nearest five.
      - *day
      - name: in_treatment
        data_type: double
        description: The share still in treatment, rounded.
      - name: in_treatment_low
        data_type: double
        description: The low end of its 95% interval, rounded down.
      - name: in_treatment_high
        data_type: double
        description: The high end of that interval, rounded up.
      - *period_type
      - *period_start
