models:
  - name: data_quality
    description: >-
      One row for each kind of problem, by instrument and item where that applies. Person-level,
      through its examples.
    config:
      meta:
        topic: operations
        privacy: personal
        question: What is wrong with the data, and what should be done?
        is_main: true
    data_tests:
      - grain:
          arguments:
            columns: [issue, instrument, item, example]
    columns:
      - name: issue
        data_type: varchar
        description: The kind of problem. advice says what to do about it.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
      - name: item
        data_type: varchar
        description: The question, by its name, such as phq9_3.
      - name: n
        data_type: bigint
        description: The answers, assessments, rows or pairs affected.
      - name: n_of
        data_type: bigint
        description: Out of how many, for answers.
      - name: example
        data_type: varchar
        description: One place where the problem occurs, to start looking.
      - name: advice
        data_type: varchar
        description: What it may mean, and what to do.
