models:
  - name: effect_sizes
    description: >-
      One row for each term of a mixed model: how large the change was. Exact counts.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: How large was the change, and how sure are we?
        is_in_package: true
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, metric, occasion, term, arm]
    columns:
      - name: level
        data_type: varchar
        description: "{{ doc('level_of_effect') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [pooled, overall, service]
      - &service
        name: service
        data_type: varchar
        description: Null unless the level is service.
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument_or_link') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: scale
        data_type: varchar
        description: "{{ doc('scale_or_source') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: metric
        data_type: varchar
        description: "{{ doc('metric') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [score, theta, latent]
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion_compared') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - &occasion_number
        name: occasion_number
        data_type: bigint
        description: "{{ doc('occasion_number') }}"
      - name: term
        data_type: varchar
        description: "{{ doc('term') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [change, arm_difference]
      - &arm
        name: arm
        data_type: varchar
        description: The arm of an arm_difference.
      - &reference_arm
        name: reference_arm
        data_type: varchar
        description: The arm that a difference is measured from.
      - name: n_persons
        data_type: bigint
        description: >-
          The episodes in the model: those scored on any of its occasions.
      - name: n_least
        data_type: bigint
        description: The fewest people on one occasion behind this term.
      - name: estimate
        data_type: double
        description: The change, or the difference in change, in the metric's units.
      - name: se
        data_type: double
        description: The estimate's standard error.
      - name: df
        data_type: double
        description: >-
          Satterthwaite's degrees of freedom; for latent, the services less one. Where arms are
          whole services, at most the services less the arms.
      - name: p
        data_type: double
        description: "{{ doc('p') }}"
      - &ci_low
        name: ci_low
        data_type: double
        description: "{{ doc('ci_low') }}"
      - &ci_high
        name: ci_high
        data_type: double
        description: "{{ doc('ci_high') }}"
      - name: baseline_sd
        data_type: double
        description: The SD at baseline, over all services.
      - name: d
        data_type: double
        description: The estimate over baseline_sd. Its sign follows the score.
      - name: d_low
        data_type: double
        description: >-
          The lower end of d's 95% interval, which allows for baseline_sd being estimated.
      - &d_high
        name: d_high
        data_type: double
        description: The upper end of d's 95% interval.
      - name: direction
        data_type: varchar
        description: "{{ doc('direction') }}"
        data_tests:
          - accepted_values:
              arguments:
                values: [better, worse, neither]
      - name: n_levels
        data_type: bigint
        description: 3 if the model allows for services, else 2.
      - name: on_boundary
        data_type: boolean
        description: True if a variance is 0 or a correlation is 1 or -1. The result still holds.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - &method
        name: method
        data_type: varchar
        description: >-
          all_waves (one model of every occasion), pairwise (baseline and this occasion alone) or
          first_to_last (each episode's first score and its last).
      - &is_headline
        name: is_headline
        data_type: boolean
        description: True at the end of treatment, which is the comparison to quote.
      - &is_in_doubt
        name: is_in_doubt
        data_type: boolean
        description: >-
          True if the calibration behind it cannot be trusted for change. status says why.
      - &n_seen
        name: n_seen
        data_type: bigint
        description: Of n_persons, those scored on the occasion. For change only.
      - &if_leavers_unchanged
        name: if_leavers_unchanged
        data_type: double
        description: >-
          The change if nobody unseen had changed: the sum of the observed changes, over the people
          with a baseline. Not for latent.
      - name: tipping_delta
        data_type: double
        description: >-
          How far the unseen would have to lie from the model's expectation for the change to
          vanish. Null if all were seen.
      - &baseline_difference
        name: baseline_difference
        data_type: double
        description: The arm's mean at baseline less the reference arm's. Not for latent.
      - name: baseline_difference_se
        data_type: double
        description: Its standard error, taking people as independent.
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, not_estimable, pairwise, has_note,
          few_clinicians,
          lacks_totals, items_change_meaning, or the calibration's code if that is in doubt.
      - &n_left_out
        name: n_left_out
        data_type: bigint
        description: The episodes with a score on this scale that the figure does not cover.
      - &services_left_out
        name: services_left_out
        data_type: varchar
        description: The services with scores on this scale that it does not cover at all.
      - name: baseline_case_share
        data_type: double
        description: >-
          The share who began as cases. Near 1, some of the change is a return from a bad moment,
          and d is too large.
      - &reference_sd
        name: reference_sd
        data_type: double
        description: The SD from effects.reference_sd, or else the scale's own sd. For scores only.
      - &reference_d
        name: reference_d
        data_type: double
        description: The estimate over reference_sd, which admission by a cutoff does not shrink.
      - name: reference_d_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - name: reference_d_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - &is_clear
        name: is_clear
        data_type: boolean
        description: Whether the exact interval of the estimate leaves out 0.
      - name: calibration_se
        data_type: double
        description: >-
          The part of se that is due to the calibration's own error. Null for raw scores, for given
          parameters, and for a calibration from before version 0.4.
      - &better_d
        name: better_d
        data_type: double
        description: >-
          Where the scale's items have changed their meaning, the latent effect size that allows for
          that. Quote it in place of d. It is given for the change at the pooled and overall levels.
      - &better_d_low
        name: better_d_low
        data_type: double
        description: The lower end of the 95% interval of better_d.
      - &better_d_high
        name: better_d_high
        data_type: double
        description: The upper end of the 95% interval of better_d.
      - &better_from
        name: better_from
        data_type: varchar
        description: The link, or the items, that better_d comes from.

  - name: effect_sizes_public
    description: >-
      effect_sizes without terms that rest on min_cell people or fewer, and rounded. Safe to
      publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of effect_sizes may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, metric, occasion, term, arm]
    columns:
      - name: level
        data_type: varchar
        description: "{{ doc('level_of_effect') }}"
        data_tests:
          - accepted_values:
              arguments:
                values: [pooled, overall, service]
      - *service
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument_or_link') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale_or_source') }}"
      - name: metric
        data_type: varchar
        description: "{{ doc('metric') }}"
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion_compared') }}"
      - *occasion_number
      - name: term
        data_type: varchar
        description: "{{ doc('term') }}"
      - *arm
      - *reference_arm
      - name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - name: estimate
        data_type: double
        description: "{{ doc('estimate') }}"
      - *ci_low
      - *ci_high
      - name: d
        data_type: double
        description: The estimate over the SD at baseline. Its sign follows the score.
      - name: d_low
        data_type: double
        description: The lower end of d's 95% interval.
      - *d_high
      - name: direction
        data_type: varchar
        description: "{{ doc('direction') }}"
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
      - *method
      - *is_headline
      - *is_in_doubt
      - *n_seen
      - *if_leavers_unchanged
      - *baseline_difference
      - name: status_code
        data_type: varchar
        description: The status as a code, for programs to test. It is as in effect_sizes.
      - *n_left_out
      - *services_left_out
      - *reference_sd
      - *reference_d
      - *is_clear
      - *better_d
      - *better_d_low
      - *better_d_high
      - *better_from
