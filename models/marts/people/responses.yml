models:
  - name: responses
    description: >-
      One row for each item of an assessment: the answer, and the points that it gave. Person-level.
    config:
      meta:
        topic: people
        privacy: personal
        question: What was each answer, and how many points did it give?
    data_tests:
      - grain:
          arguments:
            columns: [assessment_id, item]
    columns:
      - name: assessment_id
        data_type: bigint
        description: "{{ doc('assessment_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: assessment_id}
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: occasion
        data_type: varchar
        description: "{{ doc('occasion') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: item
        data_type: varchar
        description: "{{ doc('item') }}"
      - name: response
        data_type: double
        description: "{{ doc('response') }}"
      - name: points
        data_type: double
        description: After reversal, recoding and skips. Null if not scored.
      - name: status
        data_type: varchar
        description: >-
          answered, missing, skipped or invalid. A skipped item has points only if its blank was
          filled in.
        data_tests:
          - accepted_values:
              arguments:
                values: [answered, missing, skipped, invalid]
      - name: invalid_text
        data_type: varchar
        description: The cell's text, if it could not be read as a response.
      - name: is_under_closed_gate
        data_type: boolean
        description: True if a skip applied, and the answer contradicts it.
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
