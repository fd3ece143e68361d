models:
  - name: category_statistics
    description: >-
      One row for each response category of a validated scale: Linacre's checks, under the
      rating-scale model.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: Do the scored categories work in order?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, category]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: category
        data_type: bigint
        description: "{{ doc('category') }}"
      - name: points
        data_type: double
        description: "{{ doc('points') }}"
      - name: n_answers
        data_type: bigint
        description: "{{ doc('n_answers') }}"
      - name: average_measure
        data_type: double
        description: The mean of person measure less item measure among those who chose it.
      - name: infit
        data_type: double
        description: "{{ doc('infit') }}"
      - name: outfit
        data_type: double
        description: "{{ doc('outfit') }}"
      - name: threshold
        data_type: double
        description: The step into this category.
      - name: status
        data_type: varchar
        description: >-
          ok, or the checks that it fails: rare, disordered_threshold, disordered_average, misfit.
      - name: status_code
        data_type: varchar
        description: "{{ doc('status_code') }}"
