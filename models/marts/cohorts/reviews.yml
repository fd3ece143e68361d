models:
  - name: reviews
    description: >-
      One row for each episode with a baseline, each scale and each review. A review is a window of
      days after the start. Person-level.
    config:
      meta:
        topic: episodes
        privacy: personal
        question: What did each person score a fixed time after starting, and whose review is due?
    data_tests:
      - grain:
          arguments:
            columns: [episode_id, standard, instrument, scale, review]
    columns:
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id_if_assessed') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: standard
        data_type: varchar
        description: The standard that declares the review. Null for the settings' own.
      - name: instrument
        data_type: varchar
        description: The instrument, by its id.
      - name: scale
        data_type: varchar
        description: The scale within the instrument.
      - name: review
        data_type: varchar
        description: The name of the review.
      - name: opens_on
        data_type: date
        description: The first day of the window. Null for a review after an end that has not come.
      - name: closes_on
        data_type: date
        description: The last day of the window. Null where opens_on is.
      - name: status
        data_type: varchar
        description: >-
          done if there is a score. Otherwise missed once the window has closed, due while it is
          open, and not_yet before that.
      - name: date
        data_type: date
        description: The date of the review's score.
      - name: baseline_date
        data_type: date
        description: The date of the baseline.
      - name: baseline_score
        data_type: double
        description: >-
          The episode's first score, if that is no later than 30 days after the start. For a review
          after first_case, the first on the worse side of the cutoff.
      - name: score
        data_type: double
        description: The score nearest the middle of the window, or the last in it.
      - name: change
        data_type: double
        description: The score less the baseline.
      - name: baseline_theta
        data_type: double
        description: The baseline as θ, where the scale is calibrated.
      - name: theta
        data_type: double
        description: The score as θ, where the scale is calibrated.
      - name: has_died
        data_type: boolean
        description: Whether the person has died. Leave them off any list of reviews to arrange.
