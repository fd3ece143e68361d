models:
  - name: attribute_outcomes
    description: >-
      One row for each service, scale and value of an attribute, over all time. It is unadjusted:
      a group with milder clients looks better. To compare groups, use comparisons. Exact counts.
      Totals stand beside their parts: do not sum it without choosing one level.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: How did each group of clients do, with no adjustment?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, attribute, value]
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
      - &attribute
        name: attribute
        data_type: varchar
        description: "{{ doc('attribute') }}"
      - &value
        name: value
        data_type: varchar
        description: The category, a quartile of a number, (other) or (missing).
      - name: value_from
        data_type: double
        description: The least number in a quartile.
      - name: value_to
        data_type: double
        description: The greatest number in a quartile.
      - &n_started
        name: n_started
        data_type: bigint
        description: Episodes with a score.
      - &n_paired
        name: n_paired
        data_type: bigint
        description: "{{ doc('n_paired') }}"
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
      - name: n_reliably_recovered
        data_type: bigint
        description: "{{ doc('n_reliably_recovered') }}"
      - name: paired_rate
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
      - name: deterioration_rate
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
      - name: mean_baseline
        data_type: double
        description: "{{ doc('mean_baseline') }}"
      - &mean_change
        name: mean_change
        data_type: double
        description: "{{ doc('mean_change') }}"
      - name: mean_change_low
        data_type: double
        description: "{{ doc('mean_change_low') }}"
      - name: mean_change_high
        data_type: double
        description: "{{ doc('mean_change_high') }}"

  - name: attribute_outcomes_public
    description: >-
      attribute_outcomes without the clinicians, with small counts hidden and the rest rounded. It
      is unadjusted: to compare groups, use comparisons_public. Totals stand beside their parts:
      do not sum it without choosing one level. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of attribute_outcomes may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, attribute, value]
    columns:
      - *level
      - *service
      - *instrument
      - *scale
      - *attribute
      - *value
      - *n_started
      - *n_paired
      - *n_cases
      - *n_improved
      - *n_deteriorated
      - *n_recovered
      - *improvement_rate
      - name: improvement_rate_low
        data_type: double
        description: "{{ doc('rate_low') }}"
      - name: improvement_rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - *recovery_rate
      - name: recovery_rate_low
        data_type: double
        description: "{{ doc('rate_low') }}"
      - name: recovery_rate_high
        data_type: double
        description: "{{ doc('rate_high') }}"
      - *mean_change
      - name: is_coarse
        data_type: boolean
        description: "{{ doc('is_coarse') }}"
