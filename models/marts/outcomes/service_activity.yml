models:
  - name: service_activity
    description: >-
      One row for each service and period: referrals, open and closed episodes, sessions and
      waits. Exact counts. Totals stand beside their parts: do not sum it without choosing one
      level and one period_type.
    config:
      meta:
        topic: episodes
        privacy: exact
        question: How many were referred, seen and discharged, and how long did they wait?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period]
    columns:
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
      - &n_referred
        name: n_referred
        data_type: bigint
        description: Episodes referred in the period.
      - &n_open
        name: n_open
        data_type: bigint
        description: >-
          Episodes still open, by the period in which they were last seen or else referred. For how many
          were in treatment, see n_in_treatment.
      - &n_ended
        name: n_ended
        data_type: bigint
        description: Episodes that ended in the period.
      - &n_lapsed
        name: n_lapsed
        data_type: bigint
        description: Lapsed episodes that were last seen in the period.
      - &n_unknown
        name: n_unknown
        data_type: bigint
        description: Episodes last seen in the period, where nothing says how episodes end.
      - name: n_in_doubt
        data_type: bigint
        description: Episodes that are left out because their dates are in doubt.
      - &n_waited
        name: n_waited
        data_type: bigint
        description: Referrals that were first assessed in the period.
      - &mean_sessions
        name: mean_sessions
        data_type: double
        description: "{{ doc('mean_sessions') }}"
      - &median_sessions
        name: median_sessions
        data_type: double
        description: "{{ doc('mean_sessions') }}"
      - &mean_days_to_first
        name: mean_days_to_first
        data_type: double
        description: "{{ doc('mean_days_to_first') }}"
      - &median_days_to_first
        name: median_days_to_first
        data_type: double
        description: "{{ doc('mean_days_to_first') }}"
      - &as_of
        name: as_of
        data_type: date
        description: The day at which episodes were judged open or lapsed.
      - &period_type
        name: period_type
        data_type: varchar
        description: "{{ doc('period_type') }}"
      - &period_start
        name: period_start
        data_type: date
        description: "{{ doc('period_start') }}"
      - &n_in_treatment
        name: n_in_treatment
        data_type: bigint
        description: >-
          Episodes that were between their start and their end on any day of the period. With no end
          on record, the last assessment stands for it. Null without dates.
      - &n_in_treatment_at_end
        name: n_in_treatment_at_end
        data_type: bigint
        description: >-
          Those of them still in treatment after the period's last day, or after as_of if that is
          sooner. Null if any was last seen in the period, where nothing says how episodes end.

  - name: service_activity_public
    description: >-
      service_activity without figures on min_cell episodes or fewer, and rounded. Totals stand
      beside their parts: do not sum it without choosing one level and one period_type. Safe to
      publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of service_activity may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period]
    columns:
      - *level
      - *service
      - *period
      - *n_referred
      - *n_open
      - *n_ended
      - *n_lapsed
      - *n_unknown
      - *n_waited
      - *mean_sessions
      - *median_sessions
      - *mean_days_to_first
      - *median_days_to_first
      - *as_of
      - *period_type
      - *period_start
      - *n_in_treatment
      - *n_in_treatment_at_end
