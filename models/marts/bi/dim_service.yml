models:
  - name: dim_service
    description: >-
      One row for each service that has an episode.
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
