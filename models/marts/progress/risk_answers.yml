models:
  - name: risk_answers
    description: >-
      One row for each positive answer to a risk item, such as the PHQ-9's ninth, from any row that
      names a person. That includes rows that were set aside, rows with no usable date, and people
      with no open episode. Person-level.
    config:
      meta:
        topic: progress
        privacy: personal
        question: Who has given a risk answer, and does it still stand?
        is_in_package: true
    data_tests:
      - grain:
          arguments:
            columns: [load_id, sheet, line, person_id, occasion, instrument, item]
    columns:
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: service
        data_type: varchar
        description: The service on the answer's row, or else the one that saw the person.
      - name: clinician
        data_type: varchar
        description: The clinician on the answer's row, or else that of the latest episode.
      - name: date
        data_type: date
        description: The day of the answer, as written. Null if the row has no usable date.
      - name: occasion
        data_type: varchar
        description: The label of the occasion, if the row has one.
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: item
        data_type: varchar
        description: The question, by its name, such as phq9_9.
      - name: response
        data_type: double
        description: "{{ doc('response') }}"
      - name: load_id
        data_type: bigint
        description: The latest load that gave this answer, as in loads.
      - name: file
        data_type: varchar
        description: The name of that load's file.
      - name: sheet
        data_type: varchar
        description: The sheet, if the file is a workbook.
      - name: line
        data_type: bigint
        description: The line of the file. The header is 1.
      - name: is_standing
        data_type: boolean
        description: >-
          Whether it still stands. It does until the same item has a valid answer that is certainly
          later, or the same file is loaded again with this answer corrected.
      - name: is_on_caseload
        data_type: boolean
        description: >-
          Whether it stands and the person has an open episode, so that the caseload mart shows it.
          The caseload page shows the other standing answers too.
      - name: has_doubtful_date
        data_type: boolean
        description: Whether the date is in the future, or far from all other dates.
      - name: days_since
        data_type: bigint
        description: The days from the answer to as_of. Null if the date is missing or in doubt.
      - name: reason
        data_type: varchar
        description: The answer in words, with anything that was wrong with its row.
      - name: needs_attention
        data_type: boolean
        description: >-
          Whether it stands and the person has not died. A death is not believed if a risk answer or
          the beginning of an episode is dated after it, and the reason then says so.
