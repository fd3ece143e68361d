models:
  - name: indicator_rates
    description: >-
      One row for each indicator, level, service and period that has anyone in it. Counts are exact.
      Totals stand beside their parts: do not sum it without choosing one level and one period_type.
    config:
      meta:
        topic: standards
        privacy: exact
        question: What is each percentage that our funder asks for?
        is_main: true
    data_tests:
      - grain:
          arguments:
            columns: [standard, indicator, level, service, period]
    columns:
      - &standard
        name: standard
        data_type: varchar
        description: "{{ doc('standard') }}"
      - &indicator
        name: indicator
        data_type: varchar
        description: "{{ doc('indicator') }}"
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
        description: all, a year or a quarter, by the date in indicator_episodes.
      - name: n_met
        data_type: bigint
        description: Episodes that met the indicator.
      - name: n_not_met
        data_type: bigint
        description: Episodes that did not meet it.
      - name: n_missing
        data_type: bigint
        description: Episodes that lack what is needed to judge them.
      - name: n_pending
        data_type: bigint
        description: Episodes for which it is too soon to tell.
      - name: n_in_rate
        data_type: bigint
        description: What the rate is a share of.
      - name: n_settled
        data_type: bigint
        description: Those that are met, not met or missing.
      - &rate
        name: rate
        data_type: double
        description: >-
          n_met as a share of n_in_rate. Missing episodes are in that only if missing_is_not_met.
      - &rate_low
        name: rate_low
        data_type: double
        description: The low end of Wilson's 95% interval.
      - &rate_high
        name: rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - &rate_if_missing_not_met
        name: rate_if_missing_not_met
        data_type: double
        description: n_met as a share of n_settled, which is the least that the true rate can be.
      - &target
        name: target
        data_type: double
        description: The rate that the standard or the settings ask for.
      - &benchmark
        name: benchmark
        data_type: double
        description: The rate of other providers, if one is given.
      - &benchmark_low
        name: benchmark_low
        data_type: double
        description: The lower quartile of other providers' rates.
      - &benchmark_high
        name: benchmark_high
        data_type: double
        description: The upper quartile of other providers' rates.
      - &benchmark_source
        name: benchmark_source
        data_type: varchar
        description: Where the benchmark comes from.
      - &name
        name: name
        data_type: varchar
        description: The indicator, in words.
      - &standard_name
        name: standard_name
        data_type: varchar
        description: The standard, in words.
      - &standard_note
        name: standard_note
        data_type: varchar
        description: What the standard says to a reader of its indicators.
      - &position
        name: position
        data_type: bigint
        description: The order in which the indicators are declared.
      - &kind
        name: kind
        data_type: varchar
        description: >-
          at_review, at_end, stayed_days, ended_as, waited_days or no_return_days. For those of a
          standard's measures, it is recovery, reliable_recovery or improvement.
      - &judges_scores
        name: judges_scores
        data_type: boolean
        description: Whether its own rule asks what a score was, and not only whether there is one.
      - &missing_is_not_met
        name: missing_is_not_met
        data_type: boolean
        description: Whether the rate counts missing episodes as not met.
      - &is_by_start
        name: is_by_start
        data_type: boolean
        description: >-
          True where people count in the period of their start, and false where in that of their
          end.
      - &definition
        name: definition
        data_type: varchar
        description: Who is counted, and what meets the indicator, in words.
      - &status
        name: status
        data_type: varchar
        description: ok, or why there is no rate.
      - &status_code
        name: status_code
        data_type: varchar
        description: The same status, as a code for programs to test.
      - &period_type
        name: period_type
        data_type: varchar
        description: "{{ doc('period_type') }}"
      - &period_start
        name: period_start
        data_type: date
        description: "{{ doc('period_start') }}"
      - &against_target
        name: against_target
        data_type: varchar
        description: >-
          met, short, or clearly_short if the whole interval is under the target. estimated_rate must
          agree, or it is short. It comes from the exact figures. Null without a target or a rate.
      - &estimated_rate
        name: estimated_rate
        data_type: double
        description: >-
          The rate if each person missing at a review did as the seen who were like them. For any
          other indicator it is the rate.
      - &rule
        name: rule
        data_type: varchar
        description: What meets the indicator, in a few words.
      - &stands_out
        name: stands_out
        data_type: boolean
        description: >-
          True where it is clearly short of its target, even when all the services and targets are
          allowed for.

  - name: indicator_rates_public
    description: >-
      One row for each row of indicator_rates, with counts and rates rounded, and small counts
      hidden. Totals stand beside their parts: do not sum it without choosing one level and one
      period_type. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of indicator_rates may be published?
    data_tests:
      - grain:
          arguments:
            columns: [standard, indicator, level, service, period]
    columns:
      - *standard
      - *indicator
      - *level
      - *service
      - *period
      - name: n_met
        data_type: bigint
        description: Episodes that met the indicator, to the nearest five.
      - name: n_not_met
        data_type: bigint
        description: Episodes that did not meet it, to the nearest five.
      - name: n_missing
        data_type: bigint
        description: Episodes that lack what is needed to judge them, to the nearest five.
      - name: n_pending
        data_type: bigint
        description: Episodes for which it is too soon to tell, to the nearest five.
      - name: n_in_rate
        data_type: bigint
        description: What the rate is a share of, to the nearest five.
      - name: n_settled
        data_type: bigint
        description: Those that are met, not met or missing, to the nearest five.
      - *rate
      - *rate_low
      - *rate_high
      - *rate_if_missing_not_met
      - *target
      - *benchmark
      - *benchmark_low
      - *benchmark_high
      - *benchmark_source
      - *name
      - *standard_name
      - *standard_note
      - *position
      - *kind
      - *judges_scores
      - *missing_is_not_met
      - *is_by_start
      - *definition
      - *status
      - *status_code
      - *period_type
      - *period_start
      - *against_target
      - name: is_coarse
        data_type: boolean
        description: "{{ doc('is_coarse') }}"
      - *estimated_rate
      - *rule
      - *stands_out
