models:
  - name: int_scale_change
    description: >-
      One row for each scale of an episode in this build, comparing its first score with its last.
  - name: int_joint_change
    description: >-
      One row for each set of joint measures of an episode in this build.
  - name: int_outcome_cells
    description: >-
      One row of counts and sums for each scale, service and quarter.
  - name: int_rollups
    description: >-
      One row for each level and period that a service's quarter counts towards.
  - name: int_attribute_groups
    description: >-
      One row for each value of an attribute, as a number or a category.
  - name: int_course_lengths
    description: >-
      One row for each service with dates, saying when its records begin and how long its courses
      last. A tenth are over by short_days, half by usual_days, and nineteen in twenty by
      long_days, which is a year at most. After silence_days, a client with no recorded end is
      probably gone.
  - name: int_switched_episodes
    description: >-
      One row for each episode that began on one instrument and ended on another, at a service
      that switched from the one to the other.
  - name: int_all_scores
    description: >-
      One row for each score that is not null, of a scale or of a link.
  - name: int_link_scores
    description: >-
      One row for each sitting of a link, in the shape of a scale's score. Its θ is
      from the items or from a supplied total, whichever is more precise.
  - name: int_late_endings
    description: >-
      One row for each service and sign that its endings are recorded late, with a value for
      episodes.entry_days.
