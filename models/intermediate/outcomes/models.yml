models:
  - name: int_scale_change
    description: >-
      One row for each scale of an episode in this build, comparing its first score with its last.
  - name: int_joint_change
    description: >-
      One row for each set of joint measures of an episode in this build.
  - name: int_outcome_flags
    description: >-
      One row for each episode and scale, with a 0 or 1 for each count that it is in.
  - name: int_standard_flags
    description: >-
      One row for each episode under a standard, with a 0 or 1 for each count that it is in.
  - name: int_outcome_cells
    description: >-
      One row of counts and sums for each scale, service and quarter.
  - name: int_rollups
    description: >-
      One row for each level and period that a service's quarter counts towards.
  - name: int_attribute_groups
    description: >-
      One row for each value of an attribute, as a number or a category.
  - name: int_case_mix_products
    description: >-
      The cross-products that the case-mix regression needs, by scale, service and quarter.
  - name: int_trend_points
    description: >-
      One row for each service, month, scale and measure, with its numerator and denominator.
    data_tests:
      - grain:
          arguments:
            columns: [level, service, month, instrument, scale, measure]
