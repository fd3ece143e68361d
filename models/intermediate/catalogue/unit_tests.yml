unit_tests:
  - name: reversal_mirrors_the_response
    model: int_item_keys
    given:
      - input: ref('int_items')
        rows:
          - {item_id: 1, instrument: q, response_set: 1, is_reversed: false, lowest: 1, highest: 3}
          - {item_id: 2, instrument: q, response_set: 1, is_reversed: true, lowest: 1, highest: 3}
      - input: ref('stg_choices')
        rows:
          - {instrument: q, response_set: 1, response: 1, points: 1}
          - {instrument: q, response_set: 1, response: 2, points: 2}
          - {instrument: q, response_set: 1, response: 3, points: 3}
    expect:
      rows:
        - {item_id: 1, response: 1, points: 1, category: 0}
        - {item_id: 1, response: 2, points: 2, category: 1}
        - {item_id: 1, response: 3, points: 3, category: 2}
        - {item_id: 2, response: 1, points: 3, category: 2}
        - {item_id: 2, response: 2, points: 2, category: 1}
        - {item_id: 2, response: 3, points: 1, category: 0}

  - name: categories_collapse_after_reversal
    model: int_item_keys
    given:
      - input: ref('int_items')
        rows:
          - {item_id: 1, instrument: q, response_set: 1, is_reversed: true, lowest: 0, highest: 2}
      - input: ref('stg_choices')
        rows:
          - {instrument: q, response_set: 1, response: 0, points: 0}
          - {instrument: q, response_set: 1, response: 1, points: 4}
          - {instrument: q, response_set: 1, response: 2, points: 4}
    expect:
      rows:
        - {response: 0, points: 4, category: 1}
        - {response: 1, points: 4, category: 1}
        - {response: 2, points: 0, category: 0}
