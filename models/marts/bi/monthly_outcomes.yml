models:
  - name: monthly_outcomes
    description: >-
      One row for each service, month of ending and scale, over finished episodes. It has no
      totals and no rates, so for one scale any sum of it is right. Exact counts.
    config:
      meta:
        topic: dashboards
        privacy: exact
        question: Which counts can a BI tool safely add up?
        is_in_package: true
    data_tests:
      - grain:
          arguments:
            columns: [service, month, instrument, scale]
    columns:
      - name: service
        data_type: varchar
        description: "{{ doc('service_key') }}"
      - name: month
        data_type: date
        description: >-
          The first day of the month of ending. Null for undated episodes. Joins to dim_calendar.
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument_or_joint') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: scale_key
        data_type: varchar
        description: "{{ doc('scale_key') }}"
      - name: n_episodes
        data_type: bigint
        description: The finished episodes with a score.
      - name: n_paired
        data_type: bigint
        description: "{{ doc('n_paired') }}"
      - name: n_cases
        data_type: bigint
        description: The paired who began on the clinical side of the cutoff. Null without a cutoff.
      - name: n_improved
        data_type: bigint
        description: The paired who improved reliably. Null without a threshold.
      - name: n_deteriorated
        data_type: bigint
        description: The paired who got reliably worse. Null without a threshold.
      - name: n_recovered
        data_type: bigint
        description: "{{ doc('n_recovered') }}"
      - name: n_reliably_recovered
        data_type: bigint
        description: The cases who recovered and improved reliably.
      - name: n_all_cases
        data_type: bigint
        description: The cases, with those who have only one score.
      - name: sum_change
        data_type: double
        description: The sum, over the paired, of last score less first.
      - name: sum_baseline
        data_type: double
        description: The sum of their first scores.
      - name: n_end_unknown
        data_type: bigint
        description: >-
          The episodes with no recorded end, which are taken to have ended at their last score.
      - name: is_stray
        data_type: boolean
        description: >-
          Whether the month lies far outside the rest of the data, as after a mistyped year.
          data_quality names such dates.
