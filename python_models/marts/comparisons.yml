models:
  - name: comparisons
    description: >-
      One row for each outcome and group, over all time, and one for each outcome and initiative.
      It can name clinicians. Exact counts.
    config:
      contract: {enforced: false}
      meta:
        topic: outcomes
        privacy: exact
        question: Does one programme, clinician or group of clients do better than the others?
        is_main: true
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [outcome, is_indicator, grouped_by, value]
    columns:
      - &outcome
        name: outcome
        data_type: varchar
        description: >-
          The outcome's key, as in outcome_results. Of a scale's outcomes, its change and its θ are
          here, and `outcomes compare` gives the others.
      - &grouped_by
        name: grouped_by
        data_type: varchar
        description: The attribute or field that makes the groups, or an initiative's name.
      - &value
        name: value
        data_type: varchar
        description: The group, such as a number's band or quartile. For an initiative it is after.
      - &n
        name: n
        data_type: bigint
        description: The group's episodes with an outcome.
      - name: mean
        data_type: double
        description: Their mean outcome, with no adjustment.
      - &difference
        name: difference
        data_type: double
        description: >-
          How far the group lies from the mean of all, allowing for baseline, case mix and
          service. For an initiative, after less before, less the same at the other services.
      - &ci_low
        name: ci_low
        data_type: double
        description: The lower end of its 95% interval, which allows for chance alone.
      - &ci_high
        name: ci_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - &signal
        name: signal
        data_type: varchar
        description: better, worse or none. Null where there is no verdict, and status says why.
      - &status
        name: status
        data_type: varchar
        description: ok, or why there is no verdict, and what was left out.
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, few_pairs, few_events,
          low_follow_up, high_follow_up, needs_setting, measure_switched, suspect_forms, too_soon
          or not_estimable.
      - &instrument
        name: instrument
        data_type: varchar
        description: The first part of outcome, which is an instrument, a link or a standard.
      - &scale
        name: scale
        data_type: varchar
        description: The rest of outcome, which is a scale, its θ or an indicator.
      - &is_indicator
        name: is_indicator
        data_type: boolean
        description: True where the outcome is a share, as every indicator is.
      - name: kind
        data_type: varchar
        description: group, service, staff or initiative.
      - name: n_without_value
        data_type: bigint
        description: The episodes left out because they have no value for grouped_by.
      - &has_control
        name: has_control
        data_type: boolean
        description: For an initiative, whether other services show what would have happened anyway.
      - &gap
        name: gap
        data_type: double
        description: >-
          How far the group lies from all the others together, with the same allowances. With two
          groups it is the gap between them.
      - &gap_low
        name: gap_low
        data_type: double
        description: The lower end of its 95% interval.
      - &gap_high
        name: gap_high
        data_type: double
        description: The upper end of that interval.

  - name: comparisons_public
    description: >-
      comparisons without the clinicians, with counts to the nearest five and differences in
      steps. Signals come from the exact figures. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of comparisons may be published?
    data_tests:
      - grain:
          arguments:
            columns: [outcome, is_indicator, grouped_by, value]
    columns:
      - *outcome
      - *grouped_by
      - *value
      - *n
      - *difference
      - *ci_low
      - *ci_high
      - *signal
      - *status
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, few_pairs, few_events,
          low_follow_up, high_follow_up, needs_setting, measure_switched, too_soon or
          not_estimable.
      - *instrument
      - *scale
      - *is_indicator
      - name: kind
        data_type: varchar
        description: group, service, staff or initiative. Rows of staff are left out.
      - *has_control
      - name: mean
        data_type: double
        description: A group's mean outcome, in steps. Null for a service, or if a count is small.
      - *gap
      - *gap_low
      - *gap_high
      - name: is_clear
        data_type: boolean
        description: Whether the exact interval of the difference leaves out 0.
