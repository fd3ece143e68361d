models:
  - name: dim_service
    description: >-
      One row for each service that has an episode. Names that differ only in their capitals are one
      service here, in monthly_outcomes and in outcome_facts, under the commonest spelling.
    config:
      meta:
        topic: dashboards
        privacy: exact
        question: Which services are there?
    data_tests:
      - grain:
          arguments:
            columns: [service]
    columns:
      - name: service
        data_type: varchar
        description: The service, or (no service). The key.
