models:
  - name: metrics
    description: >-
      One row for each rate or mean, as a ratio of sums over monthly_outcomes or outcome_facts,
      for one scale at a time. Safe to publish.
    config:
      meta:
        topic: dashboards
        privacy: public
        question: How is each rate worked out from those counts?
    data_tests:
      - grain:
          arguments:
            columns: [metric]
    columns:
      - name: metric
        data_type: varchar
        description: Its name, which is also its column in service_outcomes.
      - name: label
        data_type: varchar
        description: "{{ doc('label') }}"
      - name: numerator
        data_type: varchar
        description: The column to sum above the line.
      - name: denominator
        data_type: varchar
        description: The column to sum below it.
      - name: expression
        data_type: varchar
        description: The SQL, for any tool that takes SQL.
      - name: is_share
        data_type: boolean
        description: Whether to show it as a percentage.
      - name: meaning
        data_type: varchar
        description: What it is, in a sentence.
