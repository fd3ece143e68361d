models:
  - name: episode_warnings
    description: >-
      One row for each service whose dates show that a setting under episodes is needed. Such a
      service is not compared with the others. Exact counts.
    config:
      meta:
        topic: episodes
        privacy: exact
        question: Which service needs a setting before it can be compared?
    data_tests:
      - grain:
          arguments:
            columns: [service, issue]
    columns:
      - name: service
        data_type: varchar
        description: "{{ doc('service_or_none') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: issue
        data_type: varchar
        description: >-
          long_gaps, many_recent_starters, moves_between_services, endings_arrive_late or
          open_but_long_silent.
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values:
                  - long_gaps
                  - many_recent_starters
                  - moves_between_services
                  - endings_arrive_late
                  - open_but_long_silent
      - name: setting
        data_type: varchar
        description: The key of outcomes.yml to set.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: proposed
        data_type: varchar
        description: A value that suits this service's dates.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n
        data_type: bigint
        description: The episodes that show the pattern.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_of
        data_type: bigint
        description: The episodes that n is out of.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: withholds_verdict
        data_type: boolean
        description: True if the service is not compared with others until the setting is made.
