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
        description: "{{ doc('assessment_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: assessment_id}
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: episode_id}
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: arm
        data_type: varchar
        description: "{{ doc('arm') }}"
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: occasion_number
        data_type: bigint
        description: "{{ doc('occasion_number') }}"
      - name: date
        data_type: date
        description: "{{ doc('date') }}"
      - name: counts_for_change
        data_type: boolean
        description: "{{ doc('counts_for_change') }}"
      - name: is_placed_by_date
        data_type: boolean
        description: "{{ doc('is_placed_by_date') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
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
        description: "{{ doc('theta_se') }}"
      - name: t_score
        data_type: double
        description: 50 + 10 * theta / the calibration's prior_sd.
      - name: theta_band
        data_type: varchar
        description: The band that theta lies in.
      - name: calibration_id
        data_type: varchar
        description: "{{ doc('calibration_id') }}"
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
        description: "{{ doc('is_follow_up') }}"
      - name: is_in_treatment
        data_type: boolean
        description: "{{ doc('is_in_treatment') }}"
      - name: is_after_death
        data_type: boolean
        description: >-
          Whether it is dated after the person's recorded death. It then counts towards no outcome.
