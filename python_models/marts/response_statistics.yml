models:
  - name: response_statistics
    description: >-
      One row for each response of a validated scale whose key collapses responses: the checks of
      category_statistics, before the collapse.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: Did the responses work in order before they were collapsed?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, response]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: response
        data_type: double
        description: The response's code, after any reversal.
      - name: points
        data_type: double
        description: What it scores once collapsed.
      - name: n_answers
        data_type: bigint
        description: The baseline answers that chose it.
      - name: average_measure
        data_type: double
        description: >-
          The mean of person measure less item measure among those who chose it. It should rise.
      - name: infit
        data_type: double
        description: "{{ doc('infit') }}"
      - name: outfit
        data_type: double
        description: "{{ doc('outfit') }}"
      - name: threshold
        data_type: double
        description: The step into this response. It should rise.
      - name: status
        data_type: varchar
        description: ok, or the checks that it fails, or why there is no test.
      - name: status_code
        data_type: varchar
        description: "{{ doc('status_code') }}"
