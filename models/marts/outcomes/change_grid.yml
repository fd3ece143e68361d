models:
  - name: change_grid
    description: >-
      One row for each service, period, scale and bin of first against last score. Exact counts.
      Totals stand beside their parts: do not sum it without choosing one level and one
      period_type.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: How do last scores lie against first scores?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, instrument, scale, baseline_from, last_from]
    columns:
      - &level
        name: level
        data_type: varchar
        description: "{{ doc('level') }}"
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
        description: "{{ doc('period_of_last_score') }}"
      - &instrument
        name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - &scale
        name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - &baseline_from
        name: baseline_from
        data_type: double
        description: The lower edge of the first score's bin.
      - &last_from
        name: last_from
        data_type: double
        description: The lower edge of the last score's bin.
      - &width
        name: width
        data_type: double
        description: >-
          The width of a bin: an eighth of the scale's range.
      - &n_persons
        name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - &period_type
        name: period_type
        data_type: varchar
        description: "{{ doc('period_type') }}"
      - &period_start
        name: period_start
        data_type: date
        description: "{{ doc('period_start') }}"

  - name: change_grid_public
    description: >-
      change_grid without counts up to min_cell, and the rest rounded to 5. Totals stand beside
      their parts: do not sum it without choosing one level and one period_type. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of change_grid may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, instrument, scale, baseline_from, last_from]
    columns:
      - *level
      - *service
      - *period
      - *instrument
      - *scale
      - *baseline_from
      - *last_from
      - *width
      - *n_persons
      - *period_type
      - *period_start
