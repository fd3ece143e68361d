models:
  - name: cutoff_accuracy
    description: >-
      One row for each candidate cutoff of a scale: how well it tells the criterion.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: Which cutoff best tells the criterion?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, cutoff]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: cutoff
        data_type: double
        description: Scores at or above this count as positive.
      - name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - name: sensitivity
        data_type: double
        description: The share of those who meet the criterion that are positive.
      - name: specificity
        data_type: double
        description: The share of the others that are not.
      - name: youden_j
        data_type: double
        description: Sensitivity plus specificity, less 1. Higher is a better cutoff.
      - name: is_best
        data_type: boolean
        description: True for the cutoff with the highest youden_j.
