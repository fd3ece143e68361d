unit_tests:
  - name: an_indicators_month_is_unsettled_while_anyone_is_pending_or_may_yet_lapse
    description: >-
      Someone who started on 28 February has stayed 21 days and had 10 more in which to lapse on 31
      March, which is as_of. They can lapse only on the next day.
    model: int_trend_cells
    given:
      - {input: ref('int_outcome_doubts'), rows: []}
      - {input: ref('monthly_outcomes'), rows: []}
      - {input: ref('int_standard_flags'), rows: []}
      - {input: ref('int_clock'), rows: [{as_of: 2025-03-31}]}
      - {input: "source('inputs', 'options')", format: sql, rows: select 10 as lapse_days}
      - input: source('inputs', 'indicators')
        format: sql
        rows: >-
          select 's' as standard, true as is_by_start, * from (values
          ('seen', 'at_review', null, false), ('everyone', 'at_review', null, true),
          ('stayed_20', 'stayed_days', 20, false), ('stayed_21', 'stayed_days', 21, false))
          as given (indicator, kind, days, missing_is_not_met)
      - input: ref('indicator_episodes')
        format: csv
        rows: |
          indicator,date,status,reason_code,standard
          seen,2025-01-01,met,score_meets,s
          seen,2025-01-31,not_met,score_falls_short,s
          seen,2025-01-31,missing,no_score,s
          seen,2025-02-01,met,score_meets,s
          seen,2025-02-01,pending,window_open,s
          seen,2025-03-01,left_out,no_baseline,s
          everyone,2025-01-01,met,score_meets,s
          everyone,2025-01-31,missing,no_score,s
          stayed_20,2025-02-28,met,stayed,s
          stayed_21,2025-02-28,met,stayed,s
    expect:
      format: csv
      rows: |
        scale,month,total,n,is_unsettled
        seen,2025-01-01,1,2,false
        seen,2025-02-01,1,1,true
        everyone,2025-01-01,1,2,false
        stayed_20,2025-02-01,1,1,false
        stayed_21,2025-02-01,1,1,true

  - name: run_in_and_run_out_hold_for_all_services_if_they_hold_for_a_tenth_of_the_people
    description: >-
      February ends 58 days after the records begin, which is sooner than only South's long course.
      April begins 10 days after the last start, which is more than only South's short course.
      South has 1 of February's 10 people, and 1 of April's 11.
    model: int_trend_points
    given:
      - {input: ref('episodes'), rows: [{service: North}]}
      - {input: ref('scales'), rows: []}
      - {input: ref('int_clock'), rows: [{first_day: 2025-01-01, last_day: 2025-12-31}]}
      - {input: "source('inputs', 'options')", format: sql, rows: select true as has_run_in}
      - input: ref('int_course_lengths')
        format: csv
        rows: |
          service,first_began_on,last_began_on,long_days,short_days
          North,2025-01-01,2025-03-22,58,10
          South,2025-01-01,2025-03-22,59,9
      - input: ref('int_trend_cells')
        format: csv
        rows: |
          service,month,total,n,is_by_start
          North,2025-02-01,4,9,false
          South,2025-02-01,1,1,false
          North,2025-03-01,0,0,false
          North,2025-04-01,6,10,false
          South,2025-04-01,0,1,false
    expect:
      format: csv
      rows: |
        level,service,month,total,n,is_run_in,is_run_out
        service,North,2025-02-01,4,9,false,false
        service,South,2025-02-01,1,1,true,false
        overall,,2025-02-01,5,10,true,false
        service,North,2025-04-01,6,10,false,false
        service,South,2025-04-01,0,1,false,true
        overall,,2025-04-01,6,11,false,false
