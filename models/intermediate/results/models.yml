models:
  - name: int_attribute_columns
    description: >-
      One row for each column that an attribute adds to outcome_results. Its kind is the column of
      int_attribute_cells that fills it.
  - name: int_attribute_cells
    description: >-
      One row for each episode and column of an attribute, with its value as text and as a number.
  - name: int_result_cells
    description: >-
      One row of counts and sums of outcome_results for each outcome, service and month.
    data_tests: [grain: {arguments: {columns: [outcome, service, month]}}]
  - name: int_outcomes
    description: >-
      One row for each outcome that anyone has, of whatever kind, with what its trends and
      comparisons need to know of it.
    data_tests: [grain: {arguments: {columns: [outcome]}}]
