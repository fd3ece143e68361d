models:
  - name: cutoff_bands
    description: >-
      One row for each band of a scale, on the score and on theta. A scale with only a cutoff has
      the two sides of it.
    config:
      meta:
        topic: measurement
        privacy: exact
        question: Where does each band begin, on the score and on theta?
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, band]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('scales'), field: instrument}
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: band
        data_type: varchar
        description: The name of the range of scores, such as mild.
      - name: position
        data_type: bigint
        description: The band's place, from 1 for the lowest scores.
      - name: score_from
        data_type: double
        description: The least score in the band.
      - name: score_to
        data_type: double
        description: Where the next band starts. Null for the highest.
      - name: theta_from
        data_type: double
        description: The theta at which score_from is expected. Null at the end of the scale.
      - name: theta_to
        data_type: double
        description: The theta at which score_to is expected.
      - name: cutoff
        data_type: double
        description: "{{ doc('cutoff') }}"
      - name: theta_cutoff
        data_type: double
        description: The theta at which the cutoff is expected.
      - name: calibration_id
        data_type: varchar
        description: "{{ doc('calibration_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('calibrations'), field: calibration_id}
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
