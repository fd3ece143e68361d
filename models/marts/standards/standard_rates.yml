models:
  - name: standard_rates
    description: >-
      One row for each standard, service and period of ending: its counts and rates. Exact counts.
      Totals stand beside their parts: do not sum it without choosing one level and one
      period_type.
    config:
      meta:
        topic: standards
        privacy: exact
        question: What are our recovery and improvement rates by a standard's rules?
    data_tests:
      - grain:
          arguments:
            columns: [standard, level, service, period]
    columns:
      - &standard
        name: standard
        data_type: varchar
        description: "{{ doc('standard') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - &name
        name: name
        data_type: varchar
        description: The standard's name.
        constraints: [{type: not_null, warn_unsupported: false}]
      - &level
        name: level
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
      - &period
        name: period
        data_type: varchar
        description: "{{ doc('period') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - &n_open
        name: n_open
        data_type: bigint
        description: >-
          Open episodes, by the period in which they were last seen. They are in no other figure.
      - &n_ended
        name: n_ended
        data_type: bigint
        description: >-
          Episodes that ended in the period, lapsed ones too if the standard takes those.
      - &n_finished
        name: n_finished
        data_type: bigint
        description: The episodes that the standard counts as a finished course.
      - &n_not_case
        name: n_not_case
        data_type: bigint
        description: Finished, and known not to have been a case at first.
      - &n_eligible
        name: n_eligible
        data_type: bigint
        description: >-
          The finished episodes, less those known not to be cases. Recovery rates are over these.
      - &n_paired
        name: n_paired
        data_type: bigint
        description: Finished, with two scores on every measure.
      - &n_recovered
        name: n_recovered
        data_type: bigint
        description: Finished and recovered.
      - &n_reliably_recovered
        name: n_reliably_recovered
        data_type: bigint
        description: Finished, recovered and improved.
      - &n_improved
        name: n_improved
        data_type: bigint
        description: Finished and reliably improved.
      - &n_deteriorated
        name: n_deteriorated
        data_type: bigint
        description: Finished and reliably deteriorated.
      - name: n_not_covered
        data_type: bigint
        description: Finished, with a problem whose own measure the standard lacks.
      - &paired_rate
        name: paired_rate
        data_type: double
        description: The share of finished episodes with two scores on every measure.
      - &paired_rate_low
        name: paired_rate_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - &paired_rate_high
        name: paired_rate_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - &recovery_rate
        name: recovery_rate
        data_type: double
        description: The share of n_eligible who recovered. A missing score counts as not recovered.
      - &recovery_rate_low
        name: recovery_rate_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - &recovery_rate_high
        name: recovery_rate_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - &reliable_recovery_rate
        name: reliable_recovery_rate
        data_type: double
        description: The share of n_eligible who both recovered and improved reliably.
      - &reliable_recovery_rate_low
        name: reliable_recovery_rate_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - &reliable_recovery_rate_high
        name: reliable_recovery_rate_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - &improvement_rate
        name: improvement_rate
        data_type: double
        description: The share of finished episodes that improved reliably.
      - &improvement_rate_low
        name: improvement_rate_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - &improvement_rate_high
        name: improvement_rate_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - &deterioration_rate
        name: deterioration_rate
        data_type: double
        description: The share of finished episodes that got reliably worse.
      - &deterioration_rate_low
        name: deterioration_rate_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - &deterioration_rate_high
        name: deterioration_rate_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - &status
        name: status
        data_type: varchar
        description: ok, or why a rate is missing or may differ from the published one.
        constraints: [{type: not_null, warn_unsupported: false}]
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
          The status as a code, for programs to test. It is ok, no_ends, none_finished, no_cases,
          not_covered or no_threshold.

  - name: standard_rates_public
    description: >-
      standard_rates with small counts hidden and the rest rounded. The rates come from the
      rounded counts. Totals stand beside their parts: do not sum it without choosing one level
      and one period_type. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of standard_rates may be published?
    data_tests:
      - grain:
          arguments:
            columns: [standard, level, service, period]
    columns:
      - *standard
      - *name
      - *level
      - *service
      - *period
      - *n_open
      - *n_ended
      - *n_finished
      - *n_not_case
      - *n_eligible
      - *n_paired
      - *n_recovered
      - *n_reliably_recovered
      - *n_improved
      - *n_deteriorated
      - *paired_rate
      - *paired_rate_low
      - *paired_rate_high
      - *recovery_rate
      - *recovery_rate_low
      - *recovery_rate_high
      - *reliable_recovery_rate
      - *reliable_recovery_rate_low
      - *reliable_recovery_rate_high
      - *improvement_rate
      - *improvement_rate_low
      - *improvement_rate_high
      - *deterioration_rate
      - *deterioration_rate_low
      - *deterioration_rate_high
      - *status
      - *period_type
      - *period_start
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is small_counts_hidden, or as in
          standard_rates.
      - name: is_coarse
        data_type: boolean
        description: "{{ doc('is_coarse') }}"
