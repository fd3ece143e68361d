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
        description: The questionnaire, by its id, such as phq9.
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
      - name: category
        data_type: bigint
        description: The category, from 0 for the fewest points.
      - name: points
        data_type: double
        description: The category's points.
      - name: n_answers
        data_type: bigint
        description: The answers behind this row.
      - name: average_measure
        data_type: double
        description: The mean of person measure less item measure among those who chose it.
      - name: infit
        data_type: double
        description: The information-weighted mean square; 1 is expected.
      - name: outfit
        data_type: double
        description: The unweighted mean square; 1 is expected.
      - name: threshold
        data_type: double
        description: The step into this category.
      - name: status
        data_type: varchar
        description: >-
          ok, or the checks that it fails: rare, disordered_threshold, disordered_average, misfit.
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, not_estimable, or any of rare,
          misfit, disordered_threshold and disordered_average, joined by commas.
