models:
  - name: progress
    description: >-
      One row for each score of a scale at a session, beside what was expected from the first
      score. A row uses nothing later than its own session. Person-level.
    config:
      meta:
        topic: progress
        privacy: personal
        question: Is this client's score what was expected at this session?
    data_tests:
      - grain:
          arguments:
            columns: [assessment_id, scale]
    columns:
      - name: assessment_id
        data_type: bigint
        description: The assessment, as in scores.
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: session
        data_type: bigint
        description: The assessment's place in the episode, from 1.
      - name: date
        data_type: date
        description: The day of the assessment, if known.
      - name: score
        data_type: double
        description: The score at this session.
      - name: expected
        data_type: double
        description: >-
          The mean score, at this session, of past clients who began where this one did. Null at
          the first.
      - name: expected_low
        data_type: double
        description: The lower end of the range that holds 80% of those clients.
      - name: expected_high
        data_type: double
        description: The upper end of that range.
      - name: p_recovery
        data_type: double
        description: >-
          The chance of ending on the well side of the cutoff, if treatment goes on. Null without
          a cutoff.
      - name: status
        data_type: varchar
        description: >-
          first, on_track, not_on_track (beyond the worse end of the range) or no_model (see
          progress_models).
      - name: model_id
        data_type: varchar
        description: The model that was used, as in progress_models.
