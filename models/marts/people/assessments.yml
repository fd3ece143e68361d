models:
  - name: assessments
    description: >-
      One row for each instrument that a person answered at one time, with where it came from.
      Person-level.
    config:
      meta:
        topic: people
        privacy: personal
        question: Which forms were filled in, and which file and line are they from?
    data_tests:
      - grain:
          arguments:
            columns: [assessment_id]
    columns:
      - name: assessment_id
        data_type: bigint
        description: >-
          One instrument answered by one person at one time. Joins the person-level marts, and
          changes if the row is loaded again.
      - name: episode_id
        data_type: bigint
        description: One episode of one person. Joins the person-level marts.
      - name: person_id
        data_type: varchar
        description: The person, as the files name them.
        constraints: [{type: not_null, warn_unsupported: false}]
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
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: occasion_number
        data_type: bigint
        description: >-
          The occasion's place in the order, baseline being 1. Null if it is not listed.
      - name: date
        data_type: date
        description: The date of the assessment.
      - name: instrument
        data_type: varchar
        description: The questionnaire, by its id, such as phq9.
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - relationships:
              arguments: {to: ref('scales'), field: instrument}
      - name: counts_for_change
        data_type: boolean
        description: False if the occasion is not listed, or has a later assessment.
      - name: is_placed_by_date
        data_type: boolean
        description: True if the order comes from dates, there being no labels.
      - name: sitting_id
        data_type: bigint
        description: Shared by the instruments that a person answered together.
      - name: n_versions
        data_type: bigint
        description: How many times it was loaded. The last load stands.
      - name: first_load_id
        data_type: bigint
        description: The load that first brought it.
      - name: load_id
        data_type: bigint
        description: The number of the load, as in loads.
        data_tests:
          - relationships:
              arguments: {to: ref('loads'), field: load_id}
      - name: file
        data_type: varchar
        description: The name of the file.
      - name: sheet
        data_type: varchar
        description: The sheet of a workbook, or the questionnaire in FHIR.
      - name: line
        data_type: bigint
        description: The line of the file, the first being 1.
      - name: has_items
        data_type: boolean
        description: False if files gave its scores alone. It then has no rows in responses.
      - name: placement
        data_type: varchar
        description: >-
          inside an episode, outside every episode of the person, or unclear because two could hold
          it.
      - name: is_follow_up
        data_type: boolean
        description: Whether it is dated after its episode's end.
      - name: is_in_treatment
        data_type: boolean
        description: >-
          False for a follow-up, and for an occasion after the one that ends treatment. Such a score
          is never an episode's last.
      - name: is_after_death
        data_type: boolean
        description: Whether it is dated after the person's recorded death.
