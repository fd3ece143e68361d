models:
  - name: progress_accuracy
    description: >-
      One row for each session of an active model of expected progress: how it did on this
      workspace's people whom it had not seen, in ten folds by person, when it was frozen. The
      columns named live say how it does now. Exact counts.
    config:
      meta:
        topic: progress
        privacy: exact
        question: How far can expected progress be trusted?
    data_tests:
      - grain:
          arguments:
            columns: [model_id, session]
    columns:
      - name: model_id
        data_type: varchar
        description: "{{ doc('model_id') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: session
        data_type: bigint
        description: >-
          The session, counted from the first score. Null for all sessions after the first,
          together.
      - name: n_scores
        data_type: bigint
        description: The scores at this session.
      - name: coverage
        data_type: double
        description: The share of them inside the expected range. It should be near 0.8.
      - name: n_flagged
        data_type: bigint
        description: Those beyond the worse end of the range.
      - name: flagged_share
        data_type: double
        description: Their share. It should be near 0.1.
      - name: n_cases
        data_type: bigint
        description: Those who began on the clinical side of the cutoff and had a later session.
      - name: auc
        data_type: double
        description: >-
          How often a case who recovered had been given a higher chance than one who did not. 0.5
          is a coin's toss.
      - name: auc_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - name: auc_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - name: mean_p_recovery
        data_type: double
        description: The mean chance given to the cases. It should be near recovery_rate.
      - name: recovery_rate
        data_type: double
        description: The share of the cases who ended on the well side.
      - name: calibration_slope
        data_type: double
        description: >-
          1 when the chances are as bold as they should be, and under 1 when they are too bold.
      - name: n_flagged_cases
        data_type: bigint
        description: The cases who were flagged at this session.
      - name: flagged_recovery_rate
        data_type: double
        description: The share of those who recovered.
      - name: others_recovery_rate
        data_type: double
        description: The share of the other cases who recovered.
      - name: status
        data_type: varchar
        description: ok, or why there is no AUC.
      - name: live_n_scores
        data_type: bigint
        description: >-
          The scores that the model judged in its latest 180 days, with any that have no date.
      - name: live_coverage
        data_type: double
        description: The share of those inside the expected range.
      - name: live_flagged_share
        data_type: double
        description: The share of those that were not on track.
      - name: has_drifted
        data_type: boolean
        description: >-
          True if that share is over 4 points from flagged_share, and further than chance
          explains.
      - name: live_status
        data_type: varchar
        description: ok, or how the live record differs from the frozen one.
