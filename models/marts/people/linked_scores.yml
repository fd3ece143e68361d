models:
  - name: linked_scores
    description: >-
      One row for each source of a sitting: theta on a link's common scale. Person-level.
    config:
      meta:
        topic: people
        privacy: personal
        question: Where does each person stand on the common scale of linked instruments?
    data_tests:
      - grain:
          arguments:
            columns: [name, source, sitting_id]
    columns:
      - name: name
        data_type: varchar
        description: The name of the link between instruments, such as ptsd.
      - name: source
        data_type: varchar
        description: combined, or the one instrument that this theta rests on.
      - name: sitting_id
        data_type: bigint
        description: Shared by the instruments that a person answered together.
      - name: episode_id
        data_type: bigint
        description: One episode of one person. Joins the person-level marts.
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: episode_id}
      - name: person_id
        data_type: varchar
        description: The person, as the files name them.
      - name: episode
        data_type: varchar
        description: The episode, as in the mart episodes.
      - name: service
        data_type: varchar
        description: The service that is credited with the episode.
      - name: arm
        data_type: varchar
        description: The arm at baseline.
      - name: occasion
        data_type: varchar
        description: The wave's label, or 1, 2, ... by date where the files have no labels.
      - name: occasion_number
        data_type: bigint
        description: >-
          The occasion's place in the order, baseline being 1. Null if it is not listed.
      - name: date
        data_type: date
        description: The date of the assessment.
      - name: is_follow_up
        data_type: boolean
        description: Whether it is dated after its episode's end.
      - name: counts_for_change
        data_type: boolean
        description: False if the occasion is not listed, or has a later assessment.
      - name: is_placed_by_date
        data_type: boolean
        description: True if the order comes from dates, there being no labels.
      - name: theta
        data_type: double
        description: The trait, on the calibration's scale. It rises with the score.
      - name: theta_se
        data_type: double
        description: >-
          How unsure theta is: its posterior standard deviation.
      - name: rasch_theta
        data_type: double
        description: The Rasch analogue of this instrument's raw score, on a scale of its own.
      - name: calibration_id
        data_type: varchar
        description: The calibration's name and version, as in phq9.total:1.
        data_tests:
          - relationships:
              arguments: {to: ref('calibrations'), field: calibration_id}
