models:
  - name: progress_models
    description: >-
      One row for each version of a model of expected progress, and one for each scale that has
      none, with the reason.
    config:
      meta:
        topic: progress
        privacy: exact
        question: Is there a model of expected progress, and if not, why?
    data_tests:
      - grain:
          arguments:
            columns: [name, is_placed_by_date, version]
    columns:
      - name: model_id
        data_type: varchar
        description: The model's name and version, as in phq9.total:1.
      - name: name
        data_type: varchar
        description: The scale, as instrument.scale.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
      - name: is_placed_by_date
        data_type: boolean
        description: True for a model of dated sessions, and false for one of labelled occasions.
      - name: version
        data_type: bigint
        description: From 1. Null if there is no model.
      - name: is_active
        data_type: boolean
        description: Whether progress uses this version.
      - name: n_episodes
        data_type: bigint
        description: The finished episodes that it was fitted to.
      - name: last_session
        data_type: bigint
        description: >-
          The last session that 20 people reached. Later dated sessions are judged as this one.
      - name: created_at
        data_type: timestamp
        description: When it was frozen, in UTC.
      - name: status
        data_type: varchar
        description: ok, or what the model lacks, or why there is none.
