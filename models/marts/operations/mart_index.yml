models:
  - name: mart_index
    description: >-
      One row for each mart in this warehouse, with its topic and its level of privacy.
    config:
      meta:
        topic: operations
        privacy: exact
        question: Which marts are there, and who may see each?
    data_tests:
      - grain:
          arguments:
            columns: [mart]
    columns:
      - name: mart
        data_type: varchar
        description: The table's name.
      - name: usual_name
        data_type: varchar
        description: The same, unless a model of the workspace has taken this mart's usual name.
      - name: topic
        data_type: varchar
        description: What the mart is about, such as outcomes or validation.
      - name: privacy
        data_type: varchar
        description: >-
          personal if it has rows about people, exact if its counts are not rounded, and public if
          it may be published. Null for a model of the workspace that does not say.
      - name: question
        data_type: varchar
        description: The question that the mart answers.
      - name: is_main
        data_type: boolean
        description: Whether it is one of the few that most people need.
      - name: schema_version
        data_type: bigint
        description: The same on every row. It rises whenever marts or columns are added.
