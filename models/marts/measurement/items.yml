models:
  - name: items
    description: >-
      One row for each item of every known instrument. Safe to publish.
    config:
      meta:
        topic: measurement
        privacy: public
        question: Which items does each instrument have?
    data_tests:
      - grain:
          arguments:
            columns: [instrument, item]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('scales'), field: instrument}
      - name: item
        data_type: varchar
        description: "{{ doc('item') }}"
      - name: position
        data_type: bigint
        description: "{{ doc('position_in_instrument') }}"
      - name: kind
        data_type: varchar
        description: >-
          item if it is scored, gate if it only decides a skip, or derived if it is worked out
          from others.
        data_tests:
          - accepted_values:
              arguments:
                values: [item, gate, derived]
      - name: label
        data_type: varchar
        description: A short topic, not the item's wording.
      - name: is_reversed
        data_type: boolean
        description: Whether its responses are reversed before scoring.
      - name: lowest_response
        data_type: double
        description: Its lowest response.
      - name: highest_response
        data_type: double
        description: Its highest response.
      - name: derived_from
        data_type: varchar
        description: What a derived item needs in order to be 1.
      - name: risk_from
        data_type: double
        description: For a risk item, the lowest response that raises an alert in caseload.
      - name: risk_to
        data_type: double
        description: For a risk item, the highest response that raises an alert.
