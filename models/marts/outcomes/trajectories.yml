models:
  - name: trajectories
    description: >-
      One row for each service, scale and occasion: the mean of those scored on it. Exact counts.
      Totals stand beside their parts: do not sum it without choosing one level.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: What was the average score at each occasion?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, occasion, occasion_number]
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
      - &instrument
        name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - &scale
        name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - &occasion
        name: occasion
        data_type: varchar
        description: "{{ doc('occasion') }}"
      - &occasion_number
        name: occasion_number
        data_type: bigint
        description: "{{ doc('occasion_number') }}"
      - &n_persons
        name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - &mean_score
        name: mean_score
        data_type: double
        description: The mean score of those scored on this occasion.
      - &ci_low
        name: ci_low
        data_type: double
        description: "{{ doc('ci_low') }}"
      - &ci_high
        name: ci_high
        data_type: double
        description: "{{ doc('ci_high') }}"
      - name: n_with_theta
        data_type: bigint
        description: The people with a theta.
      - name: mean_theta
        data_type: double
        description: Their mean theta.
      - name: theta_low
        data_type: double
        description: The lower end of mean_theta's 95% interval.
      - name: theta_high
        data_type: double
        description: The upper end of mean_theta's 95% interval.
      - &is_placed_by_date
        name: is_placed_by_date
        data_type: boolean
        description: Whether the occasion is a count of assessments, and not a label.

  - name: trajectories_public
    description: >-
      trajectories without counts up to min_cell, and the rest rounded. Totals stand beside their
      parts: do not sum it without choosing one level. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of trajectories may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, occasion, occasion_number]
    columns:
      - *level
      - *service
      - *instrument
      - *scale
      - *occasion
      - *occasion_number
      - *n_persons
      - *mean_score
      - *ci_low
      - *ci_high
      - *is_placed_by_date
