models:
  - name: rejected_rows
    description: >-
      One row for each row of a file that was set aside, and why. Person-level.
    config:
      meta:
        topic: operations
        privacy: personal
        question: Which rows were set aside, and why?
    data_tests:
      - grain:
          arguments:
            columns: [load_id, sheet, line, person_id, reason, answers]
    columns:
      - name: load_id
        data_type: bigint
        description: "{{ doc('load_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('loads'), field: load_id}
      - name: file
        data_type: varchar
        description: "{{ doc('file') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: sheet
        data_type: varchar
        description: "{{ doc('sheet') }}"
      - name: line
        data_type: bigint
        description: "{{ doc('line') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: reason
        data_type: varchar
        description: Why it was set aside.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: episode
        data_type: varchar
        description: The row's episode, as written.
      - name: occasion
        data_type: varchar
        description: The row's occasion, as written.
      - name: date
        data_type: date
        description: "{{ doc('date') }}"
      - name: answers
        data_type: varchar
        description: The row's answers, as JSON.
      - name: service
        data_type: varchar
        description: The service that the row names, if it names one.
