models:
  - name: episode_attributes
    description: >-
      One row for each episode that has an attribute, with the columns that it adds to
      outcome_results.
    config: {contract: {enforced: false}}
    data_tests: [grain: {arguments: {columns: [person_id, episode]}}]
    columns:
      - {name: person_id, data_type: varchar, description: As in outcome_results.}
      - {name: episode, data_type: varchar, description: As in outcome_results.}
