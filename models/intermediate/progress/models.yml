models:
  - name: int_growth_clocks
    description: >-
      One row for each instrument and way of ordering its assessments, with what time is counted
      in.
    data_tests:
      - grain:
          arguments:
            columns: [instrument, is_placed_by_date]
  - name: int_growth_sums
    description: >-
      One row for each measure, service, arm and set of times, with the sums that a growth curve
      needs.
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, metric, is_placed_by_date, service, arm, n, t, tt]
  - name: int_progress_measures
    description: >-
      One row for each scale in use and way of ordering its scores, which may have a model of
      progress.
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, is_placed_by_date]
  - name: int_progress_sample
    description: >-
      One row for each score of a sample of finished episodes, with what was known at that
      session.
    data_tests:
      - grain:
          arguments:
            columns: [episode_id, instrument, scale, step]
  - name: int_progress_weights
    description: >-
      One row for each active model of progress and session, with the weight of each feature.
    data_tests:
      - grain:
          arguments:
            columns: [scale_id, is_placed_by_date, step]
  - name: int_alerts
    description: >-
      One row for each risk answer or latest score that raises an alert in an open episode, in
      words.
    data_tests:
      - grain:
          arguments:
            columns: [person_id, episode, reason]
  - name: int_risk_item_answers
    description: >-
      One row for each answer to a risk item, kept or set aside, of anyone who ever answered it
      positively.
  - name: int_standing_risks
    description: One row for each positive answer to a risk item, and whether it still stands.
