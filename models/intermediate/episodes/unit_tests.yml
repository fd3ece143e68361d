unit_tests:
  - name: records_cover_their_service_and_any_dated_assessment_with_none
    model: int_record_keepers
    given:
      - input: source('store', 'episodes')
        format: sql
        rows: >-
          select 'a' as person_id, 'North' as service, false as has_end_column,
          date '2024-01-01' as referral_date, null::date as treatment_start
      - input: source('store', 'visits')
        format: sql
        rows: select 'a' as person_id, 'South' as service
    expect:
      rows:
        - {service: North, covers: service, has_referrals: true, has_ends: false}
        - {service: null, covers: dated, has_referrals: true, has_ends: false}

  - name: an_end_alone_closes_the_latest_referral_before_it
    model: int_episode_rows
    given:
      - input: ref('int_pending_persons')
        rows: [{person_id: a}]
      - input: source('store', 'episodes')
        format: sql
        rows: >-
          select person_id, visit, referral_date::date as referral_date, end_date::date as end_date,
          null::date as treatment_start from (values ('a', 1, '2024-01-01', null), ('a', 2, '2024-06-01', null),
          ('a', 3, null, '2024-03-01'), ('a', 4, null, '2023-03-01'),
          ('not in this build', 5, '2024-01-01', null)) as given (person_id, visit, referral_date, end_date)
    expect:
      format: sql
      rows: >-
        select 'a' as person_id, visit, referral_date::date as referral_date,
        end_date::date as end_date, null::date as treatment_start, key_date::date as key_date
        from (values (1, '2024-01-01', null, '2024-01-01'), (2, '2024-06-01', null, '2024-06-01'),
        (3, null, '2024-03-01', '2024-01-01'), (4, null, '2023-03-01', '2023-03-01'))
        as wanted (visit, referral_date, end_date, key_date)

  - name: an_unnamed_episode_takes_its_assessments_name_or_a_free_number
    model: int_episode_names
    given:
      - input: ref('int_episode_rows')
        format: csv
        rows: |
          person_id,episode,key_date,referral_date
          plain,,2024-01-01,2024-01-01
          plain,,2025-01-01,2025-01-01
          clash,2,2024-01-01,2024-01-01
          clash,,2025-01-01,2025-01-01
          forms,,2024-01-01,2024-01-01
      - input: source('store', 'visits')
        format: sql
        rows: select 'forms' as person_id, 'R7' as episode, date '2024-02-01' as date
    expect:
      format: csv
      rows: |
        person_id,key_date,episode
        plain,2024-01-01,1
        plain,2025-01-01,2
        clash,2024-01-01,2
        clash,2025-01-01,3
        forms,2024-01-01,R7

  - name: a_later_referral_with_a_blank_end_reopens_the_episode
    model: int_episode_records
    given:
      - {input: ref('int_endings'), rows: []}
      - input: ref('int_episode_rows')
        format: csv
        rows: |
          load_id,person_id,key_date,referral_date,end_date,is_whole_row,has_end_column
          1,a,2024-01-01,2024-01-01,2024-03-01,true,true
          2,a,2024-01-01,2024-01-01,,true,true
          1,b,2024-01-01,2024-01-01,2024-03-01,true,true
          2,b,2024-01-01,2024-01-01,,true,false
      - input: ref('int_episode_names')
        rows:
          - {person_id: a, key_date: 2024-01-01, episode: "1"}
          - {person_id: b, key_date: 2024-01-01, episode: "1"}
    expect:
      format: csv
      rows: |
        load_id,person_id,episode,end_date
        1,a,1,
        2,a,1,
        1,b,1,2024-03-01
        2,b,1,

  - name: the_latest_load_gives_the_dates
    model: int_episode_dates
    given:
      - input: ref('int_episode_records')
        format: csv
        rows: |
          load_id,person_id,episode,referral_date,end_date,has_end_column
          1,a,1,2024-01-01,2024-02-01,true
          2,a,1,,2024-03-01,true
    expect:
      rows:
        - {episode: "1", referral_date: 2024-01-01, end_date: 2024-03-01, n_end_dates: 1}

  - name: a_course_entered_twice_keeps_the_record_that_got_further
    model: int_duplicate_episodes
    given:
      - input: source('store', 'assessments')
        format: sql
        rows: select 'own_forms' as person_id, unnest(['A', 'B']) as episode
      - input: ref('int_episode_dates')
        format: csv
        rows: |
          person_id,episode,service,referral_date,treatment_start,end_date,has_ending,has_death
          thrice,A,North,2024-01-01,2024-01-08,2024-06-01,true,false
          thrice,B,NORTH,2024-01-01,2024-01-08,2024-06-01,true,false
          thrice,C,,2024-01-01,,,false,false
          one_closed,A,,2024-01-01,2024-01-08,,false,false
          one_closed,B,,2024-01-02,2024-01-08,2024-06-01,true,false
          died,A,,2024-01-01,2024-01-08,2024-06-09,true,false
          died,B,,2024-01-01,2024-01-08,2024-06-01,true,true
          end_on_copy,A,,2024-01-01,2024-01-08,,false,false
          end_on_copy,B,,2024-01-01,,2024-06-01,true,false
          two_services,A,North,2024-01-01,2024-01-08,,false,false
          two_services,B,South,2024-01-01,2024-01-08,,false,false
          two_ends,A,,2024-01-01,,2024-03-01,true,false
          two_ends,B,,2024-01-01,,2024-06-01,true,false
          own_forms,A,,2024-01-01,,2024-03-01,true,false
          own_forms,B,,2024-01-01,,,false,false
    expect:
      rows:
        - {person_id: thrice, episode: B, duplicate_of: A}
        - {person_id: thrice, episode: C, duplicate_of: A}
        - {person_id: one_closed, episode: A, duplicate_of: B}
        - {person_id: died, episode: A, duplicate_of: B}

  - name: an_end_opens_the_next_window_and_a_referral_closes_one_with_no_date
    model: int_episode_windows
    given:
      - {input: ref('int_duplicate_episodes'), rows: []}
      - input: ref('int_episode_dates')
        format: csv
        rows: |
          person_id,episode,referral_date,end_date,has_ending
          a,1,2024-01-01,2024-03-01,true
          a,2,,2024-09-01,true
          b,1,2024-01-01,,true
          b,2,2024-05-01,2024-09-01,true
    expect:
      rows:
        - {person_id: a, episode: "1", opens: 2024-01-01, closes: 2024-03-01}
        - {person_id: a, episode: "2", opens: 2024-03-02, closes: 2024-09-01}
        - {person_id: b, episode: "1", opens: 2024-01-01, closes: 2024-04-30}
        - {person_id: b, episode: "2", opens: 2024-05-01, closes: 2024-09-01}

  - name: a_day_is_placed_by_the_windows_or_else_by_the_gaps
    model: int_day_placements
    given:
      - input: ref('int_pending_persons')
        rows: [{person_id: a}, {person_id: gaps}]
      - input: ref('int_record_keepers')
        rows: []
      - input: source('inputs', 'options')
        format: sql
        rows: select 90 as gap_days
      - input: source('store', 'episodes')
        format: sql
        rows: select 1 as any_row
      - input: source('store', 'visits')
        format: sql
        rows: select 'a' as person_id, date '2024-03-02' as date, 'South' as service
          union all select 'gaps', null, null
      - input: ref('int_episode_windows')
        format: csv
        rows: |
          person_id,episode,service,opens,closes,is_named
          a,A,North,2024-01-01,2024-03-02,true
          a,B,South,2024-03-01,2024-06-01,true
      - input: ref('stg_assessments')
        format: csv
        rows: |
          person_id,date,names_episode
          a,2024-01-01,false
          a,2024-03-01,false
          a,2024-03-02,false
          a,2024-06-02,false
          gaps,2024-01-01,false
          gaps,2024-03-31,false
          gaps,2024-06-30,false
    expect:
      format: csv
      rows: |
        person_id,date,episode,placement
        a,2024-01-01,A,inside
        a,2024-03-01,,unclear
        a,2024-03-02,B,inside
        a,2024-06-02,,follow_up
        gaps,2024-01-01,1,inside
        gaps,2024-03-31,1,inside
        gaps,2024-06-30,2,inside

  - name: an_assessment_that_names_its_episode_outranks_its_day
    model: int_assessment_placements
    given:
      - {input: ref('int_duplicate_episodes'), rows: []}
      - input: ref('int_pending_persons')
        rows: [{person_id: a}]
      - input: ref('int_day_placements')
        rows: [{person_id: a, date: 2024-01-01, placement: outside}]
      - input: ref('stg_assessments')
        format: csv
        rows: |
          assessment_id,person_id,date,episode,names_episode
          1,a,2024-01-01,R1,true
          2,a,2024-01-01,1,false
          3,a,2024-02-01,1,false
    expect:
      rows:
        - {assessment_id: 1, placement: inside, placed_in: R1}
        - {assessment_id: 2, placement: outside, placed_in: null}
        - {assessment_id: 3, placement: inside, placed_in: "1"}

  - name: a_referral_with_no_assessment_is_an_episode_too
    model: int_episode_list
    given:
      - {input: ref('int_duplicate_episodes'), rows: []}
      - input: ref('int_assessment_placements')
        format: csv
        rows: |
          assessment_id,person_id,placement,placed_in,names_episode
          5,a,inside,1,false
          4,a,inside,1,false
          6,a,outside,,false
      - input: ref('int_episode_records')
        rows: [{person_id: a, episode: "2"}]
    expect:
      rows:
        - {placement: inside, episode: "1", episode_id: 4, is_declared: false}
        - {placement: outside, episode: null, episode_id: 6, is_declared: false}
        - {placement: inside, episode: "2", episode_id: null, is_declared: true}

  - name: an_episodes_own_visits_come_first_by_date_and_then_the_latest_load
    model: int_episode_visits
    given:
      - {input: ref('int_duplicate_episodes'), rows: []}
      - input: ref('int_pending_persons')
        rows: [{person_id: a}]
      - input: ref('int_episode_list')
        rows: [{person_id: a, placement: inside, episode: "2"}]
      - input: ref('int_episode_records')
        rows: []
      - input: ref('int_day_placements')
        format: csv
        rows: |
          person_id,date,placement,episode
          a,2024-01-01,inside,1
          a,2025-01-01,inside,2
          a,2025-02-01,inside,2
      - input: source('inputs', 'occasions')
        format: sql
        rows: select 'pre' as label, 1 as occasion_number, 1 as sort_order
      - input: source('store', 'visits')
        format: sql
        rows: >-
          select 'a' as person_id, load_id, visit, day::date as date, null::varchar as episode,
          null::varchar as occasion, null::varchar as service, null::varchar as arm
          from (values (1, 1, '2024-01-01'), (1, 2, '2025-01-01'), (2, 3, '2025-01-01'),
          (1, 4, '2025-02-01')) as given (load_id, visit, day)
    expect:
      rows:
        - {visit: 3, is_own: true, from_first: 1, from_last: 2}
        - {visit: 2, is_own: true, from_first: 2, from_last: 3}
        - {visit: 4, is_own: true, from_first: 3, from_last: 1}
        - {visit: 1, is_own: false, from_first: 4, from_last: 4}

  - name: the_last_service_is_credited_when_the_settings_say_so
    model: int_episode_services
    given:
      - input: source('inputs', 'options')
        format: sql
        rows: select 'last' as credit
      - input: ref('int_episode_visits')
        format: csv
        rows: |
          person_id,episode,service,is_own,from_first,from_last
          a,1,,true,1,4
          a,1,North,true,2,3
          a,1,South,true,3,2
          a,1,Later,false,4,1
    expect:
      rows: [{first_service: North, last_service: South, service: South}]

  - name: a_later_load_replaces_and_the_latest_date_counts
    model: int_assessments
    given:
      - {input: ref('int_deaths'), rows: []}
      - {input: ref('int_episode_windows'), rows: []}
      - {input: ref('int_treatment_ends'), rows: []}
      - input: ref('int_episode_services')
        rows:
          - {episode_id: 1, person_id: a, placement: inside, episode: "1"}
      - input: ref('int_assessment_placements')
        format: csv
        rows: |
          assessment_id,person_id,placement,placed_in,instrument,occasion,occasion_number,date
          1,a,inside,1,q,pre,1,2024-01-01
          2,a,inside,1,q,post,2,2024-03-01
          3,a,inside,1,q,post,2,2024-02-01
          4,a,inside,1,q,extra,,2024-04-01
          5,a,inside,1,q,pre,1,2024-01-01
    expect:
      rows:
        - {assessment_id: 2, n_versions: 1, counts_for_change: true}
        - {assessment_id: 3, n_versions: 1, counts_for_change: false}
        - {assessment_id: 4, n_versions: 1, counts_for_change: false}
        - {assessment_id: 5, n_versions: 2, counts_for_change: true}

  - name: without_labels_dates_give_the_order_within_an_episode
    model: int_assessments
    given:
      - {input: ref('int_deaths'), rows: []}
      - {input: ref('int_episode_windows'), rows: []}
      - {input: ref('int_treatment_ends'), rows: []}
      - input: ref('int_episode_services')
        rows:
          - {episode_id: 1, person_id: a, placement: inside, episode: "1"}
          - {episode_id: 3, person_id: a, placement: inside, episode: "2"}
      - input: ref('int_assessment_placements')
        format: csv
        rows: |
          assessment_id,person_id,placement,placed_in,instrument,date
          1,a,inside,1,q,2024-03-01
          2,a,inside,1,q,2024-01-01
          3,a,inside,2,q,2025-01-01
    expect:
      rows:
        - {assessment_id: 1, occasion: "2", is_placed_by_date: true}
        - {assessment_id: 2, occasion: "1", is_placed_by_date: true}
        - {assessment_id: 3, occasion: "1", is_placed_by_date: true}

  - name: two_forms_on_one_day_are_one_session
    model: int_episode_spans
    given:
      - input: ref('int_assessments')
        format: csv
        rows: |
          episode_id,date,is_placed_by_date,is_follow_up
          1,2024-01-01,true,false
          1,2024-01-01,true,false
          1,2024-01-08,true,false
          1,2024-02-07,true,false
          1,2024-08-01,false,true
    expect:
      rows:
        - {first_date: 2024-01-01, last_date: 2024-02-07, n_days: 3, shortest_gap_days: 7,
          longest_gap_days: 30}

  - name: an_episodes_own_latest_row_describes_it_and_bad_dates_are_a_doubt
    model: int_episode_details
    given:
      - {input: ref('int_duplicate_episodes'), rows: []}
      - input: ref('int_episode_list')
        rows:
          - {person_id: a, placement: inside, episode: A, episode_id: 1}
          - {person_id: a, placement: inside, episode: B, episode_id: 2}
      - input: ref('int_day_placements')
        rows: []
      - input: source('inputs', 'loads')
        format: sql
        rows: select 1 as load_id, '2026-01-01' as loaded_at
      - input: ref('int_episode_records')
        format: csv
        rows: |
          load_id,person_id,episode,clinician
          1,a,A,earlier
          2,a,A,own
          3,a,,general
          1,a,B,
      - input: ref('int_episode_windows')
        rows: [{person_id: a, episode: B, referral_date: 2024-05-01, end_date: 2024-04-01}]
    expect:
      rows:
        - {episode: A, clinician: own, doubt: null}
        - {episode: B, clinician: general, doubt: ends_before_referral}

  - name: an_episode_lapses_only_after_more_than_lapse_days
    model: episodes
    given:
      - {input: ref('int_deaths'), rows: []}
      - input: source('inputs', 'options')
        format: sql
        rows: select 45 as lapse_days
      - input: ref('int_clock')
        rows: [{as_of: 2025-03-01}]
      - input: ref('int_record_keepers')
        rows: []
      - input: ref('int_episode_services')
        format: csv
        rows: |
          episode_id,person_id,placement,episode
          1,silent_45_days,inside,1
          2,silent_46_days,inside,1
          3,discharged,inside,1
          4,undated,inside,1
          5,unplaced,outside,
      - input: ref('int_episode_spans')
        format: csv
        rows: |
          episode_id,last_date
          1,2025-01-15
          2,2025-01-14
          3,2024-06-01
      - input: ref('int_episode_details')
        rows: [{person_id: discharged, episode: "1", end_date: 2024-07-01}]
    expect:
      format: csv
      rows: |
        person_id,state,is_counted,quarter
        silent_45_days,open,false,2025-Q1
        silent_46_days,lapsed,true,2025-Q1
        discharged,ended,true,2024-Q3
        undated,unknown,true,
