models:
  - name: scores
    description: >-
      One row for each scale of an assessment: its score, band and theta. Person-level.
    config:
      meta:
        topic: people
        privacy: personal
        question: What did each person score, each time?
        is_main: true
    data_tests:
      - grain:
          arguments:
            columns: [assessment_id, scale]
    columns:
      - name: assessment_id
        data_type: bigint
        description: >-
          One instrument answered by one person at one time. Joins the person-level marts, and
          changes if the row is loaded again.
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: assessment_id}
      - name: episode_id
        data_type: bigint
        description: One episode of one person. Joins the person-level marts.
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: episode_id}
      - name: person_id
        data_type: varchar
        description: The person, as the files name them.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: episode
        data_type: varchar
        description: The episode, as in the mart episodes.
      - name: service
        data_type: varchar
        description: The service that is credited with the episode.
      - name: arm
        data_type: varchar
        description: The arm at baseline.
      - name: occasion
        data_type: varchar
        description: The wave's label, or 1, 2, ... by date where the files have no labels.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: occasion_number
        data_type: bigint
        description: >-
          The occasion's place in the order, baseline being 1. Null if it is not listed.
      - name: date
        data_type: date
        description: The date of the assessment.
      - name: counts_for_change
        data_type: boolean
        description: False if the occasion is not listed, or has a later assessment.
      - name: is_placed_by_date
        data_type: boolean
        description: True if the order comes from dates, there being no labels.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: score
        data_type: double
        description: The scale's score, unrounded. Null unless status is scored.
      - name: n_answered
        data_type: bigint
        description: Items with points. Null where a file gave a score and no items.
      - name: n_applicable
        data_type: bigint
        description: Items that no skip ruled out.
      - name: status
        data_type: varchar
        description: scored, incomplete, not_applicable or invalid_profile.
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [scored, incomplete, not_applicable, invalid_profile]
      - name: band
        data_type: varchar
        description: The band that the score lies in.
      - name: meets_cutoff
        data_type: boolean
        description: Whether the score is at or above the cutoff.
      - name: theta
        data_type: double
        description: >-
          The EAP estimate of the trait, from the answers or from a supplied score. It rises with
          the score.
      - name: theta_se
        data_type: double
        description: >-
          How unsure theta is: its posterior standard deviation.
      - name: t_score
        data_type: double
        description: 50 + 10 * theta / the calibration's prior_sd.
      - name: theta_band
        data_type: varchar
        description: The band that theta lies in.
      - name: calibration_id
        data_type: varchar
        description: The calibration's name and version, as in phq9.total:1.
        data_tests:
          - relationships:
              arguments: {to: ref('calibrations'), field: calibration_id}
      - name: theta_status
        data_type: varchar
        description: >-
          scored, no_model, not_calibrated (see calibrations), no_answers, not_applicable or
          invalid_profile.
        data_tests:
          - accepted_values:
              arguments:
                values: [scored, no_model, not_calibrated, no_answers, not_applicable, invalid_profile]
      - name: source
        data_type: varchar
        description: items if the score was worked out here, or supplied if a file gave it.
        data_tests:
          - accepted_values:
              arguments:
                values: [items, supplied]
      - name: supplied_score
        data_type: double
        description: The score that a file gave, whether or not it was used.
      - name: supplied_text
        data_type: varchar
        description: What a file gave in place of a score, if that is not a number.
      - name: own_cutoff
        data_type: double
        description: >-
          The cutoff for this person: the scale's, or the one for their sex or other attribute.
      - name: is_follow_up
        data_type: boolean
        description: Whether it is dated after its episode's end.
      - name: is_in_treatment
        data_type: boolean
        description: >-
          False for a follow-up, and for an occasion after the one that ends treatment. Such a score
          is never an episode's last.
      - name: is_after_death
        data_type: boolean
        description: >-
          Whether it is dated after the person's recorded death. It then counts towards no outcome.
