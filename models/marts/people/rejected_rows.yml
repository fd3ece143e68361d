models:
  - name: rejected_rows
    description: One row for each row of a file that was set aside, and why. Person-level.
    columns:
      - name: load_id
        data_type: bigint
        description: The load's number.
      - name: file
        data_type: varchar
        description: The name of the file.
        constraints: [{type: not_null}]
      - name: sheet
        data_type: varchar
        description: The sheet of a workbook, or the questionnaire in FHIR.
      - name: line
        data_type: bigint
        description: The line of the file, the first being 1.
        constraints: [{type: not_null}]
      - name: reason
        data_type: varchar
        description: Why it was set aside.
        constraints: [{type: not_null}]
      - name: person_id
        data_type: varchar
        description: The person, as the files name them.
      - name: episode
        data_type: varchar
        description: The row's episode, as written.
      - name: occasion
        data_type: varchar
        description: The row's occasion, as written.
      - name: date
        data_type: date
        description: The date of the assessment.
      - name: answers
        data_type: varchar
        description: The row's answers, as JSON.
