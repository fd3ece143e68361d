# Read the mart outcome_results instead of these, since they may change with any release.
models:
  - name: scale_outcomes
    description: >-
      One row for each outcome that a scale in use gives. Everyone on the scale has the one that
      is_first.
    data_tests: [grain: {arguments: {columns: [outcome]}}]
    columns:
      - {name: outcome, data_type: varchar, description: As in outcome_results.}
      - {name: name, data_type: varchar, description: As in outcome_results.}
      - {name: unit, data_type: varchar, description: As in outcome_results.}
      - {name: better_is, data_type: varchar, description: As in outcome_results.}
      - {name: instrument, data_type: varchar, description: As in person_change.}
      - {name: scale, data_type: varchar, description: As in person_change.}
      - {name: figure, data_type: varchar, description: The last part of the key or else change.}
      - {name: has_cutoff, data_type: boolean, description: Whether the scale tells cases from the rest.}
      - {name: is_first, data_type: boolean, description: Whether everyone on the scale has it.}
  - name: score_doubts
    description: >-
      One row for each episode and scale whose last score may mislead: the client may still be in
      treatment, moved to another instrument, or did not really fill in the form.
    data_tests: [grain: {arguments: {columns: [episode_id, instrument, scale]}}]
    columns:
      - {name: episode_id, data_type: bigint, description: As in person_change.}
      - {name: instrument, data_type: varchar, description: As in person_change.}
      - {name: scale, data_type: varchar, description: As in person_change.}
      - {name: is_switched, data_type: boolean, description: As in outcome_results.}
      - {name: is_straight_lined, data_type: boolean, description: As in odd_forms.}
      - {name: is_repeated, data_type: boolean, description: As in odd_forms.}
      - {name: is_suspect, data_type: boolean, description: As in outcome_results.}
      - {name: may_go_on, data_type: boolean, description: Whether they may still be in treatment.}
  - name: scale_results
    description: >-
      The rows of outcome_results for scales, links and joint measures.
    # Every kind of outcome has these columns.
    columns: &of_a_result
      - {name: outcome, data_type: varchar, description: As in outcome_results.}
      - {name: name, data_type: varchar, description: As in outcome_results.}
      - {name: unit, data_type: varchar, description: As in outcome_results.}
      - {name: better_is, data_type: varchar, description: As in outcome_results.}
      - {name: episode_id, data_type: bigint, description: As in outcome_results.}
      - {name: person_id, data_type: varchar, description: As in outcome_results.}
      - {name: episode, data_type: varchar, description: As in outcome_results.}
      - {name: service, data_type: varchar, description: As in outcome_results.}
      - {name: date, data_type: date, description: As in outcome_results.}
      - {name: known_on, data_type: date, description: As in outcome_results.}
      - {name: status, data_type: varchar, description: As in outcome_results.}
      - {name: reason_code, data_type: varchar, description: As in outcome_results.}
      - {name: reason, data_type: varchar, description: As in outcome_results.}
      - {name: baseline, data_type: double, description: As in outcome_results.}
      - {name: value, data_type: double, description: As in outcome_results.}
      - {name: cautious_value, data_type: double, description: As in outcome_results.}
      - {name: estimated_value, data_type: double, description: As in outcome_results.}
      - {name: is_followed, data_type: boolean, description: As in outcome_results.}
      - {name: is_provisional, data_type: boolean, description: As in outcome_results.}
      - {name: is_switched, data_type: boolean, description: As in outcome_results.}
      - {name: is_suspect, data_type: boolean, description: As in outcome_results.}
  - name: indicator_results
    description: >-
      The rows of outcome_results for indicators.
    columns: *of_a_result
