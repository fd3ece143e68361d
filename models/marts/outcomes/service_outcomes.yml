models:
  - name: service_outcomes
    description: >-
      One row for each service, period and scale: who got better, and whether the service differs.
      Exact counts. Totals stand beside their parts: do not sum it without choosing one level and
      one period_type.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: Who got better at each service, and does the service differ from the others?
        is_main: true
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, instrument, scale]
    columns:
      - name: level
        data_type: varchar
        description: "{{ doc('level') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [overall, service]
      - &service
        name: service
        data_type: varchar
        description: "{{ doc('service_or_all') }}"
      - name: period
        data_type: varchar
        description: "{{ doc('period_of_ending') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument_or_joint') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_started
        data_type: bigint
        description: "{{ doc('n_started') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_paired
        data_type: bigint
        description: "{{ doc('n_paired') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - &n_cases
        name: n_cases
        data_type: bigint
        description: "{{ doc('n_cases') }}"
      - &n_improved
        name: n_improved
        data_type: bigint
        description: "{{ doc('n_improved') }}"
      - &n_deteriorated
        name: n_deteriorated
        data_type: bigint
        description: "{{ doc('n_deteriorated') }}"
      - &n_recovered
        name: n_recovered
        data_type: bigint
        description: "{{ doc('n_recovered') }}"
      - &n_reliably_recovered
        name: n_reliably_recovered
        data_type: bigint
        description: "{{ doc('n_reliably_recovered') }}"
      - &paired_rate
        name: paired_rate
        data_type: double
        description: "{{ doc('paired_rate') }}"
      - name: paired_rate_low
        data_type: double
        description: "{{ doc('wilson_low') }}"
      - name: paired_rate_high
        data_type: double
        description: "{{ doc('wilson_high') }}"
      - &improvement_rate
        name: improvement_rate
        data_type: double
        description: "{{ doc('improvement_rate') }}"
      - name: improvement_rate_low
        data_type: double
        description: "{{ doc('wilson_low') }}"
      - name: improvement_rate_high
        data_type: double
        description: "{{ doc('wilson_high') }}"
      - &deterioration_rate
        name: deterioration_rate
        data_type: double
        description: "{{ doc('deterioration_rate') }}"
      - name: deterioration_rate_low
        data_type: double
        description: "{{ doc('wilson_low') }}"
      - name: deterioration_rate_high
        data_type: double
        description: "{{ doc('wilson_high') }}"
      - &recovery_rate
        name: recovery_rate
        data_type: double
        description: "{{ doc('recovery_rate') }}"
      - name: recovery_rate_low
        data_type: double
        description: "{{ doc('wilson_low') }}"
      - name: recovery_rate_high
        data_type: double
        description: "{{ doc('wilson_high') }}"
      - &reliable_recovery_rate
        name: reliable_recovery_rate
        data_type: double
        description: >-
          Of the cases with two scores, the share who both recovered and improved reliably.
      - name: reliable_recovery_rate_low
        data_type: double
        description: "{{ doc('wilson_low') }}"
      - name: reliable_recovery_rate_high
        data_type: double
        description: "{{ doc('wilson_high') }}"
      - &mean_baseline
        name: mean_baseline
        data_type: double
        description: "{{ doc('mean_baseline') }}"
      - &mean_change
        name: mean_change
        data_type: double
        description: "{{ doc('mean_change') }}"
      - &mean_change_low
        name: mean_change_low
        data_type: double
        description: "{{ doc('mean_change_low') }}"
      - &mean_change_high
        name: mean_change_high
        data_type: double
        description: "{{ doc('mean_change_high') }}"
      - &adjusted_change
        name: adjusted_change
        data_type: double
        description: >-
          The overall mean change, plus the service's mean residual after baseline and case mix,
          with slopes from within services.
      - &shrunken_change
        name: shrunken_change
        data_type: double
        description: adjusted_change drawn towards the overall value by a random-intercept model.
      - &shrunken_change_se
        name: shrunken_change_se
        data_type: double
        description: How unsure shrunken_change is, as a standard deviation.
      - &funnel_centre
        name: funnel_centre
        data_type: double
        description: The adjusted change of the other services, about which this one's limits lie.
      - &funnel_variance
        name: funnel_variance
        data_type: double
        description: >-
          How much clients of one service differ in change, as a variance, after adjustment.
      - &funnel_tau2
        name: funnel_tau2
        data_type: double
        description: How much ordinary services differ from each other in change, as a variance.
      - &limit_95_low
        name: limit_95_low
        data_type: double
        description: The lower 95% funnel limit for adjusted_change.
      - &limit_95_high
        name: limit_95_high
        data_type: double
        description: Above this, adjusted_change is unusual at the 95% level.
      - &limit_998_low
        name: limit_998_low
        data_type: double
        description: Below this, adjusted_change is unusual at the 99.8% level.
      - &limit_998_high
        name: limit_998_high
        data_type: double
        description: Above this, adjusted_change is unusual at the 99.8% level.
      - name: signal
        data_type: varchar
        description: "{{ doc('signal') }}"
        data_tests:
          - accepted_values:
              arguments:
                values: [better, worse, none]
      - &signal_level
        name: signal_level
        data_type: double
        description: >-
          95 or 99.8: the widest limits that the service lies outside.
      - &status
        name: status
        data_type: varchar
        description: "{{ doc('status') }}"
      - &n_open
        name: n_open
        data_type: bigint
        description: >-
          Open episodes with a score, by the period of the latest. They are in no other figure.
      - &n_all_cases
        name: n_all_cases
        data_type: bigint
        description: Episodes that were on the worse side of the cutoff at first, paired or not.
      - &all_cases_recovery_rate
        name: all_cases_recovery_rate
        data_type: double
        description: n_recovered over n_all_cases, so that the unpaired count as not recovered.
      - &all_cases_recovery_rate_low
        name: all_cases_recovery_rate_low
        data_type: double
        description: "{{ doc('rate_low') }}"
      - &all_cases_recovery_rate_high
        name: all_cases_recovery_rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - &period_type
        name: period_type
        data_type: varchar
        description: "{{ doc('period_type') }}"
      - &period_start
        name: period_start
        data_type: date
        description: "{{ doc('period_start') }}"
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, none_finished, no_follow_up,
          needs_setting, joint, low_follow_up, high_follow_up, measure_switched, suspect_forms,
          no_threshold, few_pairs or not_estimable.
      - name: mean_case_change
        data_type: double
        description: The mean change of those in n_cases, who began on the worse side.
      - &if_leavers_unchanged
        name: if_leavers_unchanged
        data_type: double
        description: The mean change if those with only one score had not changed at all.
      - &is_change_clear
        name: is_change_clear
        data_type: boolean
        description: Whether the exact interval of mean_change leaves out 0.
      - name: n_straight_lined
        data_type: bigint
        description: >-
          Of those paired, the people whose last form has one answer throughout. A well person's may.
      - name: n_repeated
        data_type: bigint
        description: Of the others, those whose last form repeats their previous answers exactly.
      - &stands_out
        name: stands_out
        data_type: boolean
        description: >-
          True where the signal is beyond the 99.8% limits, and also holds when all the services and
          scales are allowed for. The pages name a service only then.

  - name: service_outcomes_public
    description: >-
      service_outcomes with small counts hidden and the rest rounded to 5. Rates are within 2.5
      points, or hidden. Totals stand beside their parts: do not sum it without choosing one level
      and one period_type. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of service_outcomes may be published?
        is_in_package: true
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, instrument, scale]
    columns:
      - name: level
        data_type: varchar
        description: "{{ doc('level') }}"
        data_tests:
          - accepted_values:
              arguments:
                values: [overall, service]
      - *service
      - name: period
        data_type: varchar
        description: "{{ doc('period_of_ending') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: n_started
        data_type: bigint
        description: "{{ doc('n_started') }}"
      - name: n_paired
        data_type: bigint
        description: "{{ doc('n_paired') }}"
      - *n_cases
      - *n_improved
      - *n_deteriorated
      - *n_recovered
      - *n_reliably_recovered
      - *paired_rate
      - name: paired_rate_low
        data_type: double
        description: "{{ doc('rate_low') }}"
      - name: paired_rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - *improvement_rate
      - name: improvement_rate_low
        data_type: double
        description: "{{ doc('rate_low') }}"
      - name: improvement_rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - *deterioration_rate
      - name: deterioration_rate_low
        data_type: double
        description: "{{ doc('rate_low') }}"
      - name: deterioration_rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - *recovery_rate
      - name: recovery_rate_low
        data_type: double
        description: "{{ doc('rate_low') }}"
      - name: recovery_rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - *reliable_recovery_rate
      - name: reliable_recovery_rate_low
        data_type: double
        description: "{{ doc('rate_low') }}"
      - name: reliable_recovery_rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - *mean_baseline
      - *mean_change
      - *mean_change_low
      - *mean_change_high
      - *adjusted_change
      - *shrunken_change
      - *shrunken_change_se
      - *funnel_centre
      - *funnel_variance
      - *funnel_tau2
      - *limit_95_low
      - *limit_95_high
      - *limit_998_low
      - *limit_998_high
      - name: signal
        data_type: varchar
        description: "{{ doc('signal') }}"
      - *signal_level
      - *status
      - *n_open
      - *n_all_cases
      - *all_cases_recovery_rate
      - *all_cases_recovery_rate_low
      - *all_cases_recovery_rate_high
      - *period_type
      - *period_start
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is small_counts_hidden, or as in
          service_outcomes.
      - name: mean_case_change
        data_type: double
        description: The mean change of those in n_cases, rounded more the fewer they are.
      - *if_leavers_unchanged
      - *is_change_clear
      - name: is_coarse
        data_type: boolean
        description: "{{ doc('is_coarse') }}"
      - *stands_out
