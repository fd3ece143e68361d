# A workspace uses few of the warehouse's subjects. The models of the others would have no rows, so
# a build creates them empty without running them.
#
# A subject is in use if any table under `used_if_any` has a row that meets `where`. Such a table is
# one of the settings (inputs.NAME), one of the store (store.NAME), or a model that holds everyone.
# A Python model can be listed under `models` only if its YAML gives its columns.
# tests/warehouse/test_subjects.py checks that no listed model could have had a row.

validation:
  used_if_any: [inputs.validations]
  models:
    - int_sample_responses
    - response_statistics
    - category_statistics
    - cutoff_accuracy
    - factor_correlations
    - factor_fit
    - factor_loadings
    - group_comparisons
    - principal_components
    - proposals
    - person_fit
    - wright_map
    - wright_map_public

calibrations:
  used_if_any: [calibration_fits]
  where: is_active
  models: [category_curves, crosswalks, information_curves, item_drift, int_changed_meanings]

links:
  used_if_any: [calibration_fits]
  where: is_active and kind = 'link'
  models: [linked_scores, int_link_scores, link_agreement, link_equity]

standards:
  used_if_any: [inputs.standards]
  models: [standard_scores, standard_outcomes, standard_rates, standard_rates_public]

indicators:
  used_if_any: [inputs.indicators]
  models:
    - int_indicator_members
    - indicator_episodes
    - indicator_results
    - indicator_rates
    - indicator_rates_public

reviews:
  used_if_any: [inputs.reviews]
  models: [int_baselines, int_review_scores, reviews]

returns:
  used_if_any: [inputs.saved_figures]
  models: [int_return_changes, returns]

comparisons:
  used_if_any: [inputs.groupings, inputs.initiatives]
  models:
    - int_episode_groups
    - int_group_cells
    - int_group_products
    - comparisons
    - comparisons_public

episode_records:
  used_if_any: [store.episodes]
  models:
    - int_episode_rows
    - int_episode_names
    - int_episode_records
    - int_episode_dates
    - int_duplicate_episodes
    - int_episode_windows
    - int_deaths

retention:
  used_if_any: [int_retention_times]
  models: [retention, retention_public]

attributes:
  used_if_any: [store.attributes]
  models: [person_attributes, int_attribute_groups, attribute_outcomes, attribute_outcomes_public]

endings:
  used_if_any: [episodes]
  where: state != 'unknown'
  models: [episode_endings, episode_endings_public]

caseload:
  used_if_any: [episodes]
  where: state = 'open'
  models: [int_alerts, caseload]

risk_answers:
  used_if_any: [int_risk_item_answers]
  models: [risk_answers]

answers_to_items:
  used_if_any: [response_rows]
  models:
    - int_item_scores
    - int_invalid_assessments
    - int_pending_patterns
    - int_checked_forms
    - int_form_counts
    - odd_forms

supplied_scores:
  used_if_any: [store.supplied]
  models: [int_supplied_scores]

progress:
  used_if_any: [progress_versions]
  where: version is not null
  models: [int_progress_weights, progress_parameters]

trends:
  used_if_any: [int_trend_points]
  models: [service_trends, service_trends_public, trend_findings, trend_findings_public]
