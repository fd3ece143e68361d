unit_tests:
  - name: a_month_is_unsettled_while_any_result_is_awaited_or_could_change
    description: The second chart is of the share with two scores, among the counted and the missing.
    model: int_trend_points
    given:
      - {input: ref('episodes'), rows: []}
      - {input: ref('person_change'), rows: []}
      - {input: ref('int_course_lengths'), rows: []}
      - {input: ref('int_clock'), rows: [{first_day: 2025-01-01, last_day: 2025-12-31}]}
      - {input: "source('inputs', 'options')", format: sql, rows: select false as has_run_in}
      - input: ref('int_charts')
        rows: [{outcome: o, measure: rate}, {outcome: o, measure: paired_rate}]
      - input: ref('int_result_cells')
        format: csv
        rows: |
          outcome,month,total,n,n_counted,n_missing,n_followed,n_awaited,n_provisional
          o,2025-01-01,1,2,2,3,2,0,0
          o,2025-02-01,1,1,1,0,1,1,0
          o,2025-03-01,1,1,1,0,1,0,1
          o,2025-04-01,0,0,0,0,0,4,0
    expect:
      format: csv
      rows: |
        measure,month,total,n,is_unsettled
        rate,2025-01-01,1,2,false
        rate,2025-02-01,1,1,true
        rate,2025-03-01,1,1,true
        paired_rate,2025-01-01,2,5,false
        paired_rate,2025-02-01,1,1,true
        paired_rate,2025-03-01,1,1,true

  - name: run_in_and_run_out_hold_for_all_services_if_they_hold_for_a_tenth_of_the_people
    description: >-
      February ends 58 days after the records begin, which is sooner than only South's long course.
      April begins 10 days after the last start, which is more than only South's short course.
      South has 1 of February's 10 people, and 1 of April's 11.
    model: int_trend_points
    given:
      - {input: ref('episodes'), rows: [{service: North}]}
      - {input: ref('person_change'), rows: []}
      - {input: ref('int_charts'), rows: [{outcome: o, measure: rate, is_by_start: false}]}
      - {input: ref('int_clock'), rows: [{first_day: 2025-01-01, last_day: 2025-12-31}]}
      - {input: "source('inputs', 'options')", format: sql, rows: select true as has_run_in}
      - input: ref('int_course_lengths')
        format: csv
        rows: |
          service,first_began_on,last_began_on,long_days,short_days
          North,2025-01-01,2025-03-22,58,10
          South,2025-01-01,2025-03-22,59,9
      - input: ref('int_result_cells')
        format: csv
        rows: |
          service,month,total,n,outcome
          North,2025-02-01,4,9,o
          South,2025-02-01,1,1,o
          North,2025-03-01,0,0,o
          North,2025-04-01,6,10,o
          South,2025-04-01,0,1,o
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
