models:
  - name: measure_switches
    description: >-
      One row for each service that gave up one instrument for another while clients were in
      treatment. On either instrument alone, those clients seem to have changed less than they
      did. Exact counts.
    config:
      meta:
        topic: episodes
        privacy: exact
        question: Which service changed its questionnaire in mid-treatment?
    data_tests:
      - grain:
          arguments:
            columns: [service, from_instrument, to_instrument]
    columns:
      - name: service
        data_type: varchar
        description: "{{ doc('service_or_none') }}"
      - name: from_instrument
        data_type: varchar
        description: The instrument that the episodes began on.
      - name: to_instrument
        data_type: varchar
        description: The instrument that they ended on.
      - name: month
        data_type: date
        description: The first month in which one of them moved over. Null without dates.
      - name: n_episodes
        data_type: bigint
        description: The episodes that began on the one and ended on the other.
      - name: link
        data_type: varchar
        description: >-
          The link that joins the two, if there is one. Its rows in person_change and
          service_outcomes cover whole courses.
