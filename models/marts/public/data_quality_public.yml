models:
  - name: data_quality_public
    description: >-
      data_quality by instrument, without examples or counts up to min_cell, and rounded. Safe to
      publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of data_quality may be published?
    data_tests:
      - grain:
          arguments:
            columns: [issue, instrument]
    columns:
      - name: issue
        data_type: varchar
        description: The kind of problem. advice says what to do about it.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
      - name: n
        data_type: bigint
        description: The answers, assessments, rows or pairs affected. Null if few.
      - name: advice
        data_type: varchar
        description: What it may mean, and what to do.
