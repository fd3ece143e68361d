models:
  - name: runs
    description: >-
      One row for each recent run, up to the one that published this warehouse. Person-level, as a
      message may quote a cell.
    config:
      meta:
        topic: operations
        privacy: personal
        question: When did refreshes run, and how did they end?
    data_tests:
      - grain:
          arguments:
            columns: [run_id]
    columns:
      - name: run_id
        data_type: bigint
        description: The run's number.
      - name: started_at
        data_type: timestamp
        description: When it started, in UTC.
      - name: finished_at
        data_type: timestamp
        description: >-
          When it ended. Null for the run that published this warehouse, and if it was killed.
      - name: engine
        data_type: varchar
        description: >-
          What ran the build: duckdb or spark.
      - name: status
        data_type: varchar
        description: published, unchanged, failed or interrupted.
        data_tests:
          - accepted_values:
              arguments:
                values: [published, unchanged, failed, interrupted]
      - name: message
        data_type: varchar
        description: The error, or the files that were refused.
      - name: min_cell
        data_type: bigint
        description: The setting behind the public marts. Null for earlier runs.
      - name: is_refresh
        data_type: boolean
        description: Whether it read the inbox and the sources, as refresh, start and accept do.
