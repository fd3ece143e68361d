models:
  - name: load_warnings
    description: >-
      One row for each source that is stale, and each load that could not follow a change of
      settings.
    config:
      meta:
        topic: operations
        privacy: exact
        question: Is any source stale, or any load left out?
    data_tests:
      - grain:
          arguments:
            columns: [issue, subject]
    columns:
      - name: issue
        data_type: varchar
        description: source_is_stale, load_left_out or load_read_otherwise.
      - name: subject
        data_type: varchar
        description: The source's name, or the load's number.
      - name: message
        data_type: varchar
        description: What it means for the marts, with when a stale source last answered.
