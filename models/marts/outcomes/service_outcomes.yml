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
        description: overall for all services together, or service for one.
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [overall, service]
      - name: service
        data_type: varchar
        description: The service's name. Null on a row for all services together.
      - name: period
        data_type: varchar
        description: all, or the year or quarter of ending, as in 2025 or 2025-Q3.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: instrument
        data_type: varchar
        description: The instrument's id, or the name of joint measures.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_started
        data_type: bigint
        description: Episodes with a score, other than the open ones.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_paired
        data_type: bigint
        description: Episodes with a first and a last score.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_cases
        data_type: bigint
        description: Paired episodes that were on the worse side of the cutoff at first.
      - name: n_improved
        data_type: bigint
        description: Paired episodes that improved reliably.
      - name: n_deteriorated
        data_type: bigint
        description: Paired episodes that deteriorated reliably.
      - name: n_recovered
        data_type: bigint
        description: Cases that were no case at last.
      - name: n_reliably_recovered
        data_type: bigint
        description: Cases that recovered and improved reliably.
      - name: paired_rate
        data_type: double
        description: >-
          The share of episodes with a first and a last score. The other rates rest on these
          alone.
      - name: paired_rate_low
        data_type: double
        description: The lower end of paired_rate's 95% Wilson interval.
      - name: paired_rate_high
        data_type: double
        description: The upper end of paired_rate's 95% Wilson interval.
      - name: improvement_rate
        data_type: double
        description: The share of those with two scores who improved reliably.
      - name: improvement_rate_low
        data_type: double
        description: The lower end of improvement_rate's 95% Wilson interval.
      - name: improvement_rate_high
        data_type: double
        description: The upper end of improvement_rate's 95% Wilson interval.
      - name: deterioration_rate
        data_type: double
        description: The share of those with two scores who got reliably worse.
      - name: deterioration_rate_low
        data_type: double
        description: The lower end of deterioration_rate's 95% Wilson interval.
      - name: deterioration_rate_high
        data_type: double
        description: The upper end of deterioration_rate's 95% Wilson interval.
      - name: recovery_rate
        data_type: double
        description: >-
          Of the cases with two scores, the share who ended on the well side of the cutoff.
      - name: recovery_rate_low
        data_type: double
        description: The lower end of recovery_rate's 95% Wilson interval.
      - name: recovery_rate_high
        data_type: double
        description: The upper end of recovery_rate's 95% Wilson interval.
      - name: reliable_recovery_rate
        data_type: double
        description: >-
          Of the cases with two scores, the share who both recovered and improved reliably.
      - name: reliable_recovery_rate_low
        data_type: double
        description: The lower end of reliable_recovery_rate's 95% Wilson interval.
      - name: reliable_recovery_rate_high
        data_type: double
        description: The upper end of reliable_recovery_rate's 95% Wilson interval.
      - name: mean_baseline
        data_type: double
        description: The mean first score of the paired episodes.
      - name: mean_change
        data_type: double
        description: The mean of last score less first, over the paired episodes.
      - name: mean_change_low
        data_type: double
        description: The lower end of mean_change's 95% interval.
      - name: mean_change_high
        data_type: double
        description: The upper end of mean_change's 95% interval.
      - name: adjusted_change
        data_type: double
        description: >-
          The overall mean change, plus the service's mean residual after baseline and case mix,
          with slopes from within services.
      - name: shrunken_change
        data_type: double
        description: adjusted_change drawn towards the overall value by a random-intercept model.
      - name: shrunken_change_se
        data_type: double
        description: How unsure shrunken_change is, as a standard deviation.
      - name: funnel_centre
        data_type: double
        description: The adjusted change of the other services, about which this one's limits lie.
      - name: funnel_variance
        data_type: double
        description: >-
          How much clients of one service differ in change, as a variance, after adjustment.
      - name: funnel_tau2
        data_type: double
        description: How much ordinary services differ from each other in change, as a variance.
      - name: limit_95_low
        data_type: double
        description: The lower 95% funnel limit for adjusted_change.
      - name: limit_95_high
        data_type: double
        description: Above this, adjusted_change is unusual at the 95% level.
      - name: limit_998_low
        data_type: double
        description: Below this, adjusted_change is unusual at the 99.8% level.
      - name: limit_998_high
        data_type: double
        description: Above this, adjusted_change is unusual at the 99.8% level.
      - name: signal
        data_type: varchar
        description: >-
          better or worse if outside the 95% limits, else none. Null where status says that it is
          not compared, or under 30 pairs.
        data_tests:
          - accepted_values:
              arguments:
                values: [better, worse, none]
      - name: signal_level
        data_type: double
        description: >-
          95 or 99.8: the widest limits that the service lies outside.
      - name: status
        data_type: varchar
        description: ok, or why a value is null or needs care.
      - name: n_open
        data_type: bigint
        description: >-
          Open episodes with a score, by the period of the latest. They are in no other figure.
      - name: n_all_cases
        data_type: bigint
        description: Episodes that were on the worse side of the cutoff at first, paired or not.
      - name: all_cases_recovery_rate
        data_type: double
        description: n_recovered over n_all_cases, so that the unpaired count as not recovered.
      - name: all_cases_recovery_rate_low
        data_type: double
        description: The lower end of all_cases_recovery_rate's 95% interval.
      - name: all_cases_recovery_rate_high
        data_type: double
        description: The upper end of all_cases_recovery_rate's 95% interval.
      - name: period_type
        data_type: varchar
        description: all, year or quarter. Choose one before you sum or chart.
      - name: period_start
        data_type: date
        description: The period's first day. Null for all.
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, none_finished, no_follow_up,
          needs_setting, joint, low_follow_up, high_follow_up, measure_switched, suspect_forms,
          no_threshold, few_pairs or not_estimable.
      - name: mean_case_change
        data_type: double
        description: The mean change of those in n_cases, who began on the worse side.
      - name: if_leavers_unchanged
        data_type: double
        description: The mean change if those with only one score had not changed at all.
      - name: is_change_clear
        data_type: boolean
        description: Whether the exact interval of mean_change leaves out 0.
      - name: n_straight_lined
        data_type: bigint
        description: >-
          Of those paired, the people whose last form has one answer throughout. A well person's may.
      - name: n_repeated
        data_type: bigint
        description: Of the others, those whose last form repeats their previous answers exactly.
