exposures:
  - name: outcomes_report
    label: The outcome report
    type: analysis
    description: The page that `outcomes report` writes, which is safe to publish.
    owner: {name: outcomes-warehouse}
    depends_on:
      - ref('band_moves_public')
      - ref('change_grid_public')
      - ref('comparisons_public')
      - ref('data_quality_public')
      - ref('effect_sizes_public')
      - ref('episode_endings_public')
      - ref('indicator_rates_public')
      - ref('retention_public')
      - ref('service_activity_public')
      - ref('service_outcomes_public')
      - ref('service_trends_public')
      - ref('standard_rates_public')
      - ref('trajectories_public')
      - ref('trend_findings_public')
      - ref('scales')
  - name: outcomes_site
    label: The site for staff
    type: application
    description: The pages that `outcomes site` writes, with exact figures and caseloads.
    owner: {name: outcomes-warehouse}
    depends_on:
      - ref('band_moves')
      - ref('change_grid')
      - ref('comparisons')
      - ref('data_quality')
      - ref('effect_sizes')
      - ref('episode_endings')
      - ref('indicator_rates')
      - ref('retention')
      - ref('service_activity')
      - ref('service_outcomes')
      - ref('service_trends')
      - ref('standard_rates')
      - ref('trajectories')
      - ref('trend_findings')
      - ref('scales')
      - ref('caseload')
      - ref('episodes')
      - ref('progress')
      - ref('reviews')
      - ref('risk_answers')
      - ref('scores')
  - name: outcomes_dashboard
    label: The Superset dashboard
    type: dashboard
    description: The bundle that `outcomes dashboard` writes.
    owner: {name: outcomes-warehouse}
    depends_on:
      - ref('outcome_results')
      - ref('monthly_outcomes')
      - ref('service_trends')
      - ref('indicator_rates')
      - ref('retention')
      - ref('metrics')
