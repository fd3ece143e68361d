models:
  - name: effect_sizes
    description: >-
      One row for each term of a mixed model: how large the change was. Exact counts.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: How large was the change, and how sure are we?
        is_main: true
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, metric, occasion, term, arm]
    columns:
      - name: level
        data_type: varchar
        description: >-
          pooled (all clients together: the figure to quote), overall (a typical service's clients)
          or service.
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [pooled, overall, service]
      - name: service
        data_type: varchar
        description: Null unless the level is service.
      - name: instrument
        data_type: varchar
        description: The instrument's id, or a link.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: scale
        data_type: varchar
        description: >-
          The scale; for a link, combined, an instrument, or that instrument's _rasch analogue.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: metric
        data_type: varchar
        description: >-
          What was compared: score (points), theta (the IRT score), or latent (theta without
          measurement error).
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [score, theta, latent]
      - name: occasion
        data_type: varchar
        description: The occasion compared with baseline, or last for each episode's own last score.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: occasion_number
        data_type: bigint
        description: >-
          The occasion's place in the order, baseline being 1. Null if it is not listed.
      - name: term
        data_type: varchar
        description: >-
          change (the average over arms) or arm_difference (this arm's change less the reference
          arm's).
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [change, arm_difference]
      - name: arm
        data_type: varchar
        description: The arm of an arm_difference.
      - name: reference_arm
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
        description: >-
          The p value: how often chance alone would give a result this far from no effect.
      - name: ci_low
        data_type: double
        description: The lower end of the 95% interval.
      - name: ci_high
        data_type: double
        description: The upper end of the 95% interval.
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
      - name: d_high
        data_type: double
        description: The upper end of d's 95% interval.
      - name: direction
        data_type: varchar
        description: >-
          Whether the estimate's sign is better or worse on this instrument. Of an arm, only under
          effects.randomised.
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
        description: ok, or why a value is null or needs care.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: method
        data_type: varchar
        description: >-
          all_waves (one model of every occasion), pairwise (baseline and this occasion alone) or
          first_to_last (each episode's first score and its last).
      - name: is_headline
        data_type: boolean
        description: True at the end of treatment, which is the comparison to quote.
      - name: is_in_doubt
        data_type: boolean
        description: >-
          True if the calibration behind it cannot be trusted for change. status says why.
      - name: n_seen
        data_type: bigint
        description: Of n_persons, those scored on the occasion. For change only.
      - name: if_leavers_unchanged
        data_type: double
        description: >-
          The change if nobody unseen had changed: the sum of the observed changes, over the people
          with a baseline. Not for latent.
      - name: tipping_delta
        data_type: double
        description: >-
          How far the unseen would have to lie from the model's expectation for the change to
          vanish. Null if all were seen.
      - name: baseline_difference
        data_type: double
        description: The arm's mean at baseline less the reference arm's. Not for latent.
      - name: baseline_difference_se
        data_type: double
        description: Its standard error, taking people as independent.
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, not_estimable, pairwise, has_note,
          lacks_totals, items_change_meaning, or the calibration's code if that is in doubt.
      - name: n_left_out
        data_type: bigint
        description: The episodes with a score on this scale that the figure does not cover.
      - name: services_left_out
        data_type: varchar
        description: The services with scores on this scale that it does not cover at all.
      - name: baseline_case_share
        data_type: double
        description: >-
          The share who began as cases. Near 1, some of the change is a return from a bad moment,
          and d is too large.
      - name: reference_sd
        data_type: double
        description: The SD from effects.reference_sd, or else the scale's own sd. For scores only.
      - name: reference_d
        data_type: double
        description: The estimate over reference_sd, which admission by a cutoff does not shrink.
      - name: reference_d_low
        data_type: double
        description: The lower end of its 95% interval.
      - name: reference_d_high
        data_type: double
        description: The upper end of its 95% interval.
      - name: is_clear
        data_type: boolean
        description: Whether the exact interval of the estimate leaves out 0.
      - name: calibration_se
        data_type: double
        description: >-
          The part of se that is due to the calibration's own error. Null for raw scores, for given
          parameters, and for a calibration from before version 0.4.
      - name: better_d
        data_type: double
        description: >-
          Where the scale's items have changed their meaning, the latent effect size that allows for
          that. Quote it in place of d. It is given for the change at the pooled and overall levels.
      - name: better_d_low
        data_type: double
        description: The lower end of the 95% interval of better_d.
      - name: better_d_high
        data_type: double
        description: The upper end of the 95% interval of better_d.
      - name: better_from
        data_type: varchar
        description: The link, or the items, that better_d comes from.
