models:
  - name: scales
    description: >-
      One row for each scale of every known instrument. A calibrated link has one too, whose scale
      is combined and whose method is link. Safe to publish.
    config:
      meta:
        topic: measurement
        privacy: public
        question: What are each scale's range, cutoff and reliable change?
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: instrument_name
        data_type: varchar
        description: The instrument's full name.
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: position
        data_type: bigint
        description: "{{ doc('position_in_instrument') }}"
      - name: is_main
        data_type: boolean
        description: True for the scale that stands for its instrument.
      - name: higher_is
        data_type: varchar
        description: Whether a higher score is better or worse.
        data_tests:
          - accepted_values:
              arguments:
                values: [better, worse]
      - name: method
        data_type: varchar
        description: sum, mean, percent_of_max, mean_of_scales, criteria, supplied or link.
        data_tests:
          - accepted_values:
              arguments:
                values: [sum, mean, percent_of_max, mean_of_scales, criteria, supplied, link]
      - name: min_answered
        data_type: double
        description: The share of applicable items that a score needs.
      - name: lowest_score
        data_type: double
        description: The lowest possible score.
      - name: highest_score
        data_type: double
        description: The highest possible score.
      - name: cutoff
        data_type: double
        description: "{{ doc('cutoff') }}"
      - name: reliable_change
        data_type: double
        description: >-
          The change that counts as reliable: the instrument's own, or 1.96 standard errors from
          scale_norms.
      - name: model
        data_type: varchar
        description: "{{ doc('model') }}"
      - name: short_name
        data_type: varchar
        description: What to call it, such as PHQ-9, or DASS-21, stress.
      - name: stands_alone
        data_type: boolean
        description: True for the main scale, and for each part of an instrument that has no total.
      - name: is_whole
        data_type: boolean
        description: Whether it is the instrument's total, and not a part.
      - name: multiplier
        data_type: double
        description: What the sum or mean of the points is multiplied by.
      - name: note
        data_type: varchar
        description: What to bear in mind about its bands or cutoff.
      - name: has_table
        data_type: boolean
        description: Whether the raw score is then converted by a table.
      - name: units
        data_type: varchar
        description: What the score counts, such as days. Null for points.
      - name: well_side
        data_type: varchar
        description: >-
          The word for the well side of the cutoff, such as abstinent. Null for recovered.
