unit_tests:
  - name: limits_pool_people_and_narrow_with_n_and_a_provisional_month_has_no_part_in_them
    description: >-
      The first three months pool to 0. Their values times the root of n are -0.564, 0.564 and
      -0.564. Both moving ranges are 1.128, so the limits are 3 over the root of n. April ended
      exactly lapse_days before as_of.
    model: service_trends
    given:
      - {input: ref('int_clock'), rows: [{as_of: 2025-05-10}]}
      - &lapse_days
        input: source('inputs', 'options')
        format: sql
        rows: select 10 as lapse_days, 0 as entry_days
      - &no_restarts
        input: source('inputs', 'trend_restarts')
        format: sql
        rows: select '' as service, date '2025-01-01' as start where false
      - input: ref('int_trend_points')
        format: csv
        rows: |
          month,total,n,measure,is_unsettled,is_run_in,is_run_out,is_switched,is_suspect
          2025-01-01,-0.564,1,mean_change,false,false,false,false,false
          2025-02-01,1.128,4,mean_change,false,false,false,false,false
          2025-03-01,-0.564,1,mean_change,false,false,false,false,false
          2025-04-01,144,16,mean_change,false,false,false,false,false
    expect:
      format: csv
      rows: |
        month,value,centre,limit_low,limit_high,rule,is_provisional
        2025-01-01,-0.564,0,-3,3,,false
        2025-02-01,0.282,0,-1.5,1.5,,false
        2025-03-01,-0.564,0,-3,3,,false
        2025-04-01,9,0,-0.75,0.75,,true

  - name: a_trend_needs_seven_months_and_gives_way_to_a_month_outside_the_limits
    description: >-
      Every moving range is 1, so the limits are 3 / 1.128 = 2.66 from the centre, which is 4 or
      3.5. Lower is better.
    model: service_trends
    given:
      - {input: ref('int_clock'), rows: [{as_of: 2026-01-01}]}
      - *lapse_days
      - *no_restarts
      - input: ref('int_trend_points')
        format: sql
        rows: >-
          select scale, unnest(totals) as total, 1 as n, 0 as squares, 0 as n_end_unknown,
          make_date(2025, generate_subscripts(totals, 1), 1) as month, 'overall' as level,
          '' as service, 'i' as instrument, 'mean_change' as measure, false as is_higher_better,
          false as is_by_start, false as is_unsettled, false as is_run_in, false as is_run_out,
          false as is_switched, false as is_suspect, '' as outcome, false as is_repeat
          from (values
          ('seven', [1, 2, 3, 4, 5, 6, 7]),
          ('six', [1, 2, 3, 4, 5, 6])) as given (scale, totals)
    expect:
      format: csv
      rows: |
        scale,value,rule,signal
        seven,1,outside_limits,better
        seven,2,trend,worse
        seven,3,trend,worse
        seven,4,trend,worse
        seven,5,trend,worse
        seven,6,trend,worse
        seven,7,outside_limits,worse
        six,1,,none
        six,2,,none
        six,3,,none
        six,4,,none
        six,5,,none
        six,6,,none

  - name: a_shift_needs_seven_months_on_one_side_and_two_of_three_needs_the_outer_third
    description: >-
      Each centre is 0, and higher is better. The mean moving ranges are 26/7, 25/6 and 13/6, so
      the limits are 9.9, 11.1 and 5.8 away. The last chart's outer third begins at 3.8.
    model: service_trends
    given:
      - {input: ref('int_clock'), rows: [{as_of: 2026-01-01}]}
      - *lapse_days
      - *no_restarts
      - input: ref('int_trend_points')
        format: sql
        rows: >-
          select scale, unnest(totals) as total, 1 as n, 0 as squares, 0 as n_end_unknown,
          make_date(2025, generate_subscripts(totals, 1), 1) as month, 'overall' as level,
          '' as service, 'i' as instrument, 'mean_change' as measure, true as is_higher_better,
          false as is_by_start, false as is_unsettled, false as is_run_in, false as is_run_out,
          false as is_switched, false as is_suspect, '' as outcome, false as is_repeat
          from (values
          ('seven', [1, 3, 1, 3, 1, 3, 1, -13]),
          ('six', [1, 3, 1, 3, 1, 3, -12]),
          ('outer', [4, 4, 1, -3, 0, -3, -3])) as given (scale, totals)
    expect:
      format: csv
      rows: |
        scale,value,rule,signal
        seven,1,shift,better
        seven,3,shift,better
        seven,1,shift,better
        seven,3,shift,better
        seven,1,shift,better
        seven,3,shift,better
        seven,1,shift,better
        seven,-13,outside_limits,worse
        six,1,,none
        six,3,,none
        six,1,,none
        six,3,,none
        six,1,,none
        six,3,,none
        six,-12,outside_limits,worse
        outer,4,two_of_three,better
        outer,4,two_of_three,better
        outer,1,,none
        outer,-3,,none
        outer,0,,none
        outer,-3,,none
        outer,-3,,none
