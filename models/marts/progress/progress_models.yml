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
        description: "{{ doc('model_id') }}"
      - name: name
        data_type: varchar
        description: The scale, as instrument.scale.
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: is_placed_by_date
        data_type: boolean
        description: True for a model of dated sessions, and false for one of labelled occasions.
      - name: version
        data_type: bigint
        description: From 1. Null if there is no model.
      - name: is_active
        data_type: boolean
        description: "{{ doc('is_active') }}"
      - name: n_episodes
        data_type: bigint
        description: The finished episodes that it was fitted to.
      - name: last_session
        data_type: bigint
        description: >-
          The last session that 20 people reached. Later dated sessions are judged as this one.
      - name: created_at
        data_type: timestamp
        description: "{{ doc('created_at') }}"
      - name: status
        data_type: varchar
        description: ok, or what the model lacks, or why there is none.
