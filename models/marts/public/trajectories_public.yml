models:
  - name: trajectories_public
    description: >-
      trajectories without counts up to min_cell, and the rest rounded. Totals stand beside their
      parts: do not sum it without choosing one level. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of trajectories may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, occasion, occasion_number]
    columns:
      - name: level
        data_type: varchar
        description: overall for all services together, or service for one.
        data_tests:
          - accepted_values:
              arguments:
                values: [overall, service]
      - name: service
        data_type: varchar
        description: The service's name. Null on a row for all services together.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
      - name: scale
        data_type: varchar
        description: Which of the questionnaire's scores, such as total.
      - name: occasion
        data_type: varchar
        description: The wave's label, or 1, 2, ... by date where the files have no labels.
      - name: occasion_number
        data_type: bigint
        description: >-
          The occasion's place in the order, baseline being 1. Null if it is not listed.
      - name: n_persons
        data_type: bigint
        description: The people behind this row.
      - name: mean_score
        data_type: double
        description: The mean score of those scored on this occasion.
      - name: ci_low
        data_type: double
        description: The lower end of the 95% interval.
      - name: ci_high
        data_type: double
        description: The upper end of the 95% interval.
      - name: is_placed_by_date
        data_type: boolean
        description: Whether the occasion is a count of assessments, and not a label.
