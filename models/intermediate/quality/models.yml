models:
  - name: int_load_issues
    description: >-
      The rows of data_quality that are about files, sources and rows set aside.
  - name: int_identifier_issues
    description: >-
      The rows of data_quality that are about identifiers and names that look alike or clash.
  - name: int_date_issues
    description: >-
      The rows of data_quality that are about the dates and occasions of assessments.
  - name: int_episode_issues
    description: >-
      The rows of data_quality that are about episodes, and the settings that they need.
  - name: int_answer_issues
    description: >-
      The rows of data_quality that are about the answers to items.
  - name: int_score_issues
    description: >-
      The rows of data_quality that are about a supplied score that is invalid, or that its items
      contradict.
  - name: int_scale_issues
    description: >-
      The rows of data_quality that are about totals that look unmultiplied, and cutoffs that lack
      their attribute.
  - name: int_measurement_issues
    description: >-
      The rows of data_quality that are about calibrations, norms and items that do not fit.
  - name: int_form_issues
    description: One row for each service and instrument with forms that were not really filled in.
  - name: int_indicator_issues
    description: One row for each of the user's indicators that leaves everyone out.
