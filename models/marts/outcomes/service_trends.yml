models:
  - name: service_trends
    description: >-
      One row for each service, month, scale and measure: a control chart. Exact counts. Totals
      stand beside their parts, and values are rates: do not sum it.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: Is this month unusual for this service?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, month, instrument, scale, measure]
    columns:
      - &level
        name: level
        data_type: varchar
        description: "{{ doc('level') }}"
      - &service
        name: service
        data_type: varchar
        description: "{{ doc('service_or_all') }}"
      - &month
        name: month
        data_type: date
        description: >-
          The first day of the month in which the episodes ended, or started if is_by_start.
      - &instrument
        name: instrument
        data_type: varchar
        description: The instrument's id, the name of a set of joint measures, or a standard's id.
      - &scale
        name: scale
        data_type: varchar
        description: "{{ doc('scale_of_chart') }}"
      - &scale_key
        name: scale_key
        data_type: varchar
        description: The instrument and scale, as in phq9.total.
      - &measure
        name: measure
        data_type: varchar
        description: >-
          rate for an indicator. A scale has mean_change, recovery_rate, reliable_recovery_rate,
          improvement_rate, deterioration_rate and paired_rate.
      - name: n
        data_type: bigint
        description: The people behind the month's value. A month with none has no row.
      - name: value
        data_type: double
        description: The month's figure.
      - &centre
        name: centre
        data_type: double
        description: The same figure over all judged months since limits_from.
      - &limit_low
        name: limit_low
        data_type: double
        description: The lowest value that ordinary variation would give a month of this size.
      - &limit_high
        name: limit_high
        data_type: double
        description: The highest value that ordinary variation would give a month of this size.
      - name: sigma
        data_type: double
        description: The month's ordinary variation. The limits are three of it from the centre.
      - &rule
        name: rule
        data_type: varchar
        description: >-
          The first that holds of outside_limits, trend, two_of_three and shift. Null if none
          does.
      - &signal
        name: signal
        data_type: varchar
        description: better or worse where a rule holds, and else none.
      - &is_provisional
        name: is_provisional
        data_type: boolean
        description: >-
          True until the month is over, and for lapse_days and entry_days after. It is also true while
          an indicator has people pending, or people with no recorded end may still be in
          treatment.
      - &months_in_limits
        name: months_in_limits
        data_type: bigint
        description: The complete months behind the limits.
      - &has_provisional_limits
        name: has_provisional_limits
        data_type: boolean
        description: True while those are under twelve.
      - &limits_from
        name: limits_from
        data_type: date
        description: >-
          The month at which trends.restarts began these limits. Null if they were never
          restarted.
      - &status
        name: status
        data_type: varchar
        description: ok, or what is provisional or missing.
      - &status_code
        name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, provisional, needs_setting,
          run_in, run_out, measure_switched, suspect_forms, few_months, few_people or provisional_limits.
      - &is_judged
        name: is_judged
        data_type: boolean
        description: >-
          False where the month has a value, but no rule and no part in trend_findings. status
          says why.
      - &is_by_start
        name: is_by_start
        data_type: boolean
        description: True where people count in the month in which they started.
      - name: is_higher_better
        data_type: boolean
        description: Whether a higher value is the better one.
      - name: sd
        data_type: double
        description: The SD among the month's people. Null for one person.
      - &outcome
        name: outcome
        data_type: varchar
        description: "{{ doc('outcome') }}"
      - &is_repeat
        name: is_repeat
        data_type: boolean
        description: "{{ doc('is_repeat') }}"

  - name: service_trends_public
    description: >-
      service_trends for the months with more than min_cell people, rounded. Signals come from the
      exact figures. Do not sum it. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of service_trends may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, month, instrument, scale, measure]
    columns:
      - *level
      - *service
      - *month
      - *instrument
      - *scale
      - *scale_key
      - *measure
      - name: n_persons
        data_type: bigint
        description: The people behind the month's value, to the nearest five.
      - name: value
        data_type: double
        description: >-
          The month's figure. A rate is to 5 points and a mean in steps. Null if it would give a
          small count away.
      - *centre
      - *limit_low
      - *limit_high
      - *rule
      - *signal
      - *is_provisional
      - *months_in_limits
      - *has_provisional_limits
      - *limits_from
      - *status
      - *status_code
      - *is_judged
      - *is_by_start
      - name: is_coarse
        data_type: boolean
        description: >-
          True where the count may be to the nearest ten, and a rate comes from the rounded
          counts, to protect a small count.
      - *outcome
      - *is_repeat
