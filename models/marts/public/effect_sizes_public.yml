models:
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
        description: >-
          pooled (all clients together: the figure to quote), overall (a typical service's clients)
          or service.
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
      - name: scale
        data_type: varchar
        description: >-
          The scale; for a link, combined, an instrument, or that instrument's _rasch analogue.
      - name: metric
        data_type: varchar
        description: >-
          What was compared: score (points), theta (the IRT score), or latent (theta without
          measurement error).
      - name: occasion
        data_type: varchar
        description: The occasion compared with baseline, or last for each episode's own last score.
      - name: occasion_number
        data_type: bigint
        description: >-
          The occasion's place in the order, baseline being 1. Null if it is not listed.
      - name: term
        data_type: varchar
        description: >-
          change (the average over arms) or arm_difference (this arm's change less the reference
          arm's).
      - name: arm
        data_type: varchar
        description: The arm of an arm_difference.
      - name: reference_arm
        data_type: varchar
        description: The arm that a difference is measured from.
      - name: n_persons
        data_type: bigint
        description: The people behind this row.
      - name: estimate
        data_type: double
        description: The value of what this row names. Null if it cannot be estimated.
      - name: ci_low
        data_type: double
        description: The lower end of the 95% interval.
      - name: ci_high
        data_type: double
        description: The upper end of the 95% interval.
      - name: d
        data_type: double
        description: The estimate over the SD at baseline. Its sign follows the score.
      - name: d_low
        data_type: double
        description: The lower end of d's 95% interval.
      - name: d_high
        data_type: double
        description: The upper end of d's 95% interval.
      - name: direction
        data_type: varchar
        description: >-
          Whether the estimate's sign is better or worse on this instrument. Of an arm, only under
          effects.randomised.
      - name: status
        data_type: varchar
        description: ok, or why a value is null or needs care.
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
      - name: baseline_difference
        data_type: double
        description: The arm's mean at baseline less the reference arm's. Not for latent.
      - name: status_code
        data_type: varchar
        description: The status as a code, for programs to test. It is as in effect_sizes.
      - name: n_left_out
        data_type: bigint
        description: The episodes with a score on this scale that the figure does not cover.
      - name: services_left_out
        data_type: varchar
        description: The services with scores on this scale that it does not cover at all.
      - name: reference_sd
        data_type: double
        description: The SD from effects.reference_sd, or else the scale's own sd. For scores only.
      - name: reference_d
        data_type: double
        description: The estimate over reference_sd, which admission by a cutoff does not shrink.
      - name: is_clear
        data_type: boolean
        description: Whether the exact interval of the estimate leaves out 0.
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
