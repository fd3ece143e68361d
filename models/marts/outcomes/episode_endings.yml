models:
  - name: episode_endings
    description: >-
      One row for each service, period and reason for ending. Exact counts. Totals stand beside
      their parts: do not sum it without choosing one level and one period_type.
    config:
      meta:
        topic: episodes
        privacy: exact
        question: Why did treatment end?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, end_reason]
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
      - &end_reason
        name: end_reason
        data_type: varchar
        description: Why treatment ended, as the files give it, or (lapsed), or (not recorded).
        constraints: [{type: not_null, warn_unsupported: false}]
      - &n_episodes
        name: n_episodes
        data_type: bigint
        description: The episodes that ended so.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: share
        data_type: double
        description: Of the service's ended and lapsed episodes in the period.
      - &period_type
        name: period_type
        data_type: varchar
        description: "{{ doc('period_type') }}"
      - &period_start
        name: period_start
        data_type: date
        description: "{{ doc('period_start') }}"

  - name: episode_endings_public
    description: >-
      episode_endings without cells of min_cell or fewer, and rounded. Totals stand beside their
      parts: do not sum it without choosing one level and one period_type. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of episode_endings may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, end_reason]
    columns:
      - *level
      - *service
      - *period
      - *end_reason
      - *n_episodes
      - *period_type
      - *period_start
