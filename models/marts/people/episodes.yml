models:
  - name: episodes
    description: >-
      One row for each course of treatment: its dates, how it ended, and whether it counts.
      Person-level.
    config:
      meta:
        topic: episodes
        privacy: personal
        question: When did each course of treatment begin and end, and does it count?
        is_in_package: true
    data_tests:
      - grain:
          arguments:
            columns: [person_id, episode]
    columns:
      - name: episode_id
        data_type: bigint
        description: "{{ doc('episode_id_if_assessed') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: episode
        data_type: varchar
        description: "{{ doc('episode_name') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: service
        data_type: varchar
        description: >-
          The service that is credited with it: the first, unless episodes.credit is last.
      - name: state
        data_type: varchar
        description: "{{ doc('state') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [ended, lapsed, open, unknown]
      - name: is_counted
        data_type: boolean
        description: "{{ doc('is_counted') }}"
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: n_sessions
        data_type: bigint
        description: sessions if given, or else the days with an assessment.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: first_date
        data_type: date
        description: The date of its first assessment.
      - name: last_date
        data_type: date
        description: The date of its last assessment.
      - name: referral_date
        data_type: date
        description: The day of the referral, as the files give it.
      - name: end_date
        data_type: date
        description: The day that treatment ended, as the files give it.
      - name: end_reason
        data_type: varchar
        description: Why treatment ended, as the files give it.
      - name: sessions
        data_type: bigint
        description: The sessions attended, as the files give them.
      - name: problem
        data_type: varchar
        description: "{{ doc('problem') }}"
      - name: clinician
        data_type: varchar
        description: "{{ doc('problem') }}"
      - name: quarter
        data_type: varchar
        description: >-
          The quarter of ended_on, or else of its last assessment, or else of its referral.
      - name: days_to_first
        data_type: bigint
        description: Days from the referral to the first assessment.
      - name: first_service
        data_type: varchar
        description: The service where it began.
      - name: last_service
        data_type: varchar
        description: The service where it was last seen.
      - name: is_declared
        data_type: boolean
        description: Whether a file names or records it. If not, it comes from dates alone.
        constraints: [{type: not_null, warn_unsupported: false}]
      - name: shortest_gap_days
        data_type: bigint
        description: The fewest days between two assessments.
      - name: longest_gap_days
        data_type: bigint
        description: The most days before an assessment that could have begun another episode.
      - name: status
        data_type: varchar
        description: ok, or what is wrong with its records. data_quality gives the remedy.
        constraints: [{type: not_null, warn_unsupported: false}]
        data_tests:
          - accepted_values:
              arguments:
                values: [ok, date_unreadable, dates_disagree, ends_before_referral, ends_in_future,
                  ends_before_start, ends_twice, begins_after_death, shares_an_assessment,
                  entered_twice, end_date_missing, ended_by_death, no_referral_found,
                  overlaps_another, starts_before_referral, assessed_outside_its_dates]
      - name: treatment_start
        data_type: date
        description: The start of treatment, as a file gives it.
      - name: started_on
        data_type: date
        description: >-
          When treatment started. At a service that never gives a treatment_start, this is the date
          of the first assessment. Null if the episode has not started.
      - name: ended_on
        data_type: date
        description: >-
          The end date, or the day of a death that came first. For one that has lapsed, or ended on an
          unknown day, it is last_active_on. Null unless it has ended or lapsed.
      - name: ending
        data_type: varchar
        description: >-
          How it ended, which is completed, dropped_out, transferred, died or other. A lapsed
          episode is dropped_out. Null unless it has ended or lapsed.
      - name: has_doubtful_dates
        data_type: boolean
        description: Whether its dates cannot be right. Retention and indicators then leave it out.
      - name: last_active_on
        data_type: date
        description: The later of its start and its last assessment. Silence counts from this day.
      - name: died_on
        data_type: date
        description: The day of the person's death, if any of their episodes records one.
      - name: has_died
        data_type: boolean
        description: >-
          Whether any of the person's episodes ended in death, and none has begun since. Leave such
          people off any list of those to contact.
      - name: arm
        data_type: varchar
        description: "{{ doc('arm') }}"
