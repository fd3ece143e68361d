models:
  - name: band_moves
    description: >-
      One row for each service, period, scale and pair of first and last bands. Exact counts.
      Totals stand beside their parts: do not sum it without choosing one level and one
      period_type.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: How many moved from one band of severity to another?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, instrument, scale, baseline_band, last_band]
    columns:
      - &level
        name: level
        data_type: varchar
        description: "{{ doc('level') }}"
        data_tests:
          - accepted_values:
              arguments:
                values: [overall, service]
      - &service
        name: service
        data_type: varchar
        description: "{{ doc('service_or_all') }}"
      - &period
        name: period
        data_type: varchar
        description: "{{ doc('period_of_last_score') }}"
      - &instrument
        name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - &scale
        name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - &baseline_band
        name: baseline_band
        data_type: varchar
        description: "{{ doc('baseline_band') }}"
      - &last_band
        name: last_band
        data_type: varchar
        description: "{{ doc('last_band') }}"
      - &band_move
        name: band_move
        data_type: varchar
        description: "{{ doc('band_move') }}"
      - &n_persons
        name: n_persons
        data_type: bigint
        description: "{{ doc('n_persons') }}"
      - &period_type
        name: period_type
        data_type: varchar
        description: "{{ doc('period_type') }}"
      - &period_start
        name: period_start
        data_type: date
        description: "{{ doc('period_start') }}"

  - name: band_moves_public
    description: >-
      band_moves without counts up to min_cell, and the rest rounded to 5. Totals stand beside
      their parts: do not sum it without choosing one level and one period_type. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of band_moves may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, period, instrument, scale, baseline_band, last_band]
    columns:
      - *level
      - *service
      - *period
      - *instrument
      - *scale
      - *baseline_band
      - *last_band
      - *band_move
      - *n_persons
      - name: n_better
        data_type: bigint
        description: >-
          Everyone of this service, period and scale who moved to a better band, hidden cells
          included. Repeated on each row, so do not sum it.
      - name: n_same
        data_type: bigint
        description: >-
          Everyone of this service, period and scale who stayed in their band, hidden cells
          included. Repeated on each row, so do not sum it.
      - name: n_worse
        data_type: bigint
        description: >-
          Everyone of this service, period and scale who moved to a worse band, hidden cells
          included. Repeated on each row, so do not sum it.
      - *period_type
      - *period_start
