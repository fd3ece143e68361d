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
      - &issue
        name: issue
        data_type: varchar
        description: The kind of problem. advice says what to do about it.
      - &instrument
        name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: item
        data_type: varchar
        description: "{{ doc('item') }}"
      - name: n
        data_type: bigint
        description: The answers, assessments, rows or pairs affected.
      - name: n_of
        data_type: bigint
        description: Out of how many, for answers.
      - name: example
        data_type: varchar
        description: One place where the problem occurs, to start looking.
      - &advice
        name: advice
        data_type: varchar
        description: What it may mean, and what to do.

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
      - *issue
      - *instrument
      - name: n
        data_type: bigint
        description: The answers, assessments, rows or pairs affected. Null if few.
      - *advice
