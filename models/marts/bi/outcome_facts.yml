models:
  - name: outcome_facts
    description: >-
      One row for each episode and scale, the centre of a star with dim_service, dim_scale and
      dim_calendar. Its n_ and sum_ columns add up to those of monthly_outcomes. Person-level.
    config:
      meta:
        topic: dashboards
        privacy: personal
        question: What are those counts for each episode?
    data_tests:
      - grain:
          arguments:
            columns: [episode_id, scale_key]
    columns:
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service_key') }}"
      - name: scale_key
        data_type: varchar
        description: "{{ doc('scale_key') }}"
      - name: ended_on
        data_type: date
        description: The end date, or failing that the last assessment. Joins to dim_calendar.
      - name: state
        data_type: varchar
        description: open, ended, lapsed or unknown, as in episodes.
      - name: arm
        data_type: varchar
        description: The arm, if the files name one.
      - name: clinician
        data_type: varchar
        description: "{{ doc('clinician') }}"
      - name: problem
        data_type: varchar
        description: What the person came for, if the files say.
      - name: end_reason
        data_type: varchar
        description: Why the episode ended, if the files say.
      - name: n_sessions
        data_type: bigint
        description: The sessions attended.
      - name: days_to_first
        data_type: bigint
        description: The days from referral to the first assessment.
      - name: baseline_score
        data_type: double
        description: "{{ doc('baseline_score') }}"
      - name: last_score
        data_type: double
        description: The last score. Null if there is only one.
      - name: baseline_band
        data_type: varchar
        description: The first score's band.
      - name: last_band
        data_type: varchar
        description: The last score's band.
      - name: n_open
        data_type: bigint
        description: 1 if the episode is still open, and else 0.
      - name: n_episodes
        data_type: bigint
        description: 1 if it is finished and counts in outcomes.
      - name: n_paired
        data_type: bigint
        description: 1 if it counts and has two scores or more.
      - name: n_cases
        data_type: bigint
        description: >-
          1 if it is paired and began on the clinical side of the cutoff. Null without a cutoff.
      - name: n_all_cases
        data_type: bigint
        description: 1 if it counts and began on the clinical side, even with one score.
      - name: n_recovered
        data_type: bigint
        description: 1 if it is a case that ended on the well side.
      - name: n_improved
        data_type: bigint
        description: 1 if it improved reliably. Null if it does not count, or cannot be judged.
      - name: n_deteriorated
        data_type: bigint
        description: 1 if it got reliably worse. Null likewise.
      - name: n_reliably_recovered
        data_type: bigint
        description: 1 if it recovered and improved reliably. Null likewise.
      - name: sum_change
        data_type: double
        description: Last score less first, if it counts.
      - name: sum_baseline
        data_type: double
        description: The first score, if it counts and is paired.
