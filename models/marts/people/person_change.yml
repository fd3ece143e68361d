models:
  - name: person_change
    description: >-
      One row for each episode and scale: first score against last. Person-level.
    config:
      meta:
        topic: people
        privacy: personal
        question: How did each person change, from first score to last?
        is_in_package: true
    data_tests:
      - grain:
          arguments:
            columns: [episode_id, instrument, scale]
    columns:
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
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument_or_joint') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: scale
        data_type: varchar
        description: >-
          Which of the questionnaire's scores, such as total; or joint, for a set of measures.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_scored
        data_type: bigint
        description: The episode's scored assessments.
      - name: baseline_occasion
        data_type: varchar
        description: The first scored occasion.
      - name: last_occasion
        data_type: varchar
        description: The last scored occasion. Null with no follow-up.
      - name: baseline_date
        data_type: date
        description: The date of the first score.
      - name: last_date
        data_type: date
        description: "{{ doc('last_date') }}"
      - name: quarter
        data_type: varchar
        description: The quarter in which it ended or lapsed, or else of the latest score.
      - name: baseline_score
        data_type: double
        description: "{{ doc('baseline_score') }}"
      - name: last_score
        data_type: double
        description: The episode's last score on this scale. Null if it has only one.
      - name: change
        data_type: double
        description: >-
          The last score less the first, in points. See scales.higher_is for which way is better.
      - name: reliable_change_index
        data_type: double
        description: change over its standard error from scale_norms.
      - name: reliable_change
        data_type: varchar
        description: >-
          improved or deteriorated if the change is more than measurement error, and else
          unchanged.
        data_tests:
          - accepted_values:
              arguments:
                values: [improved, unchanged, deteriorated]
      - name: was_case
        data_type: boolean
        description: "{{ doc('was_case') }}"
      - name: is_case
        data_type: boolean
        description: Whether the last score is on the worse side of the cutoff.
      - name: recovered
        data_type: boolean
        description: A case at first, and none at last.
      - name: reliably_recovered
        data_type: boolean
        description: Recovered, and improved reliably.
      - name: baseline_band
        data_type: varchar
        description: "{{ doc('baseline_band') }}"
      - name: last_band
        data_type: varchar
        description: "{{ doc('last_band') }}"
      - name: band_move
        data_type: varchar
        description: "{{ doc('band_move') }}"
        data_tests:
          - accepted_values:
              arguments:
                values: [better, same, worse]
      - name: baseline_theta
        data_type: double
        description: Theta at the first score.
      - name: last_theta
        data_type: double
        description: Theta at the last score.
      - name: theta_change
        data_type: double
        description: last_theta less baseline_theta.
      - name: theta_change_index
        data_type: double
        description: >-
          theta_change over the root sum of squares of the person's two standard errors.
      - name: theta_reliable_change
        data_type: varchar
        description: improved or deteriorated beyond an index of 1.96, else unchanged.
      - name: theta_was_case
        data_type: boolean
        description: Whether the first theta is on the worse side of the cutoff's theta.
      - name: theta_recovered
        data_type: boolean
        description: A case on theta at first, and none at last.
      - name: theta_reliably_recovered
        data_type: boolean
        description: Recovered on theta, and improved reliably on it.
      - name: baseline_theta_band
        data_type: varchar
        description: The band of the first theta.
      - name: last_theta_band
        data_type: varchar
        description: The band of the last theta.
      - name: status
        data_type: varchar
        description: paired, no_follow_up or no_reliable_change_threshold (see scale_norms).
        data_tests:
          - accepted_values:
              arguments:
                values: [paired, no_follow_up, no_reliable_change_threshold]
      - name: state
        data_type: varchar
        description: "{{ doc('state') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [ended, lapsed, open, unknown]
      - name: is_counted
        data_type: boolean
        description: "{{ doc('is_counted') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: ended_on
        data_type: date
        description: >-
          The day that gives its month and quarter: the episode's ended_on, or where it has none,
          the date of the latest score.
      - name: theta_change_se
        data_type: double
        description: The standard error of theta_change.
