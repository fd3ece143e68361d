unit_tests:
  - name: a_count_is_small_from_1_to_under_min_cell
    model: int_exact_counts
    given:
      - &min_cell
        input: source('inputs', 'options')
        format: sql
        rows: select 5 as min_cell, 1 as first_month
      - {input: ref('service_outcomes'), rows: []}
      - {input: ref('standard_rates'), rows: []}
      - input: ref('indicator_rates')
        rows:
          - {service: North, n_settled: 4, n_missing: 0}
          - {service: South, n_settled: 5, n_missing: 1}
    expect:
      format: csv
      rows: |
        service,figure,n,is_small,is_within_small
        North,n_settled,4,true,false
        North,n_missing,0,false,true
        South,n_settled,5,false,false
        South,n_missing,1,true,false

  - name: a_published_cell_leaves_its_count_within_a_range
    description: >-
      With a min_cell of 5, a shown 5 is from 5 to 7, and a shown 10 from 8 to 12. The last count
      is a 0 within a small count, which is hidden too.
    model: int_ranges_of_own_cell
    given:
      - input: ref('int_exact_counts')
        format: csv
        rows: |
          count_id,n,is_small,is_within_small,min_cell
          1,0,false,false,5
          2,4,true,false,5
          3,5,false,false,5
          4,8,false,false,5
          5,0,false,true,5
    expect:
      format: csv
      rows: |
        count_id,knows_zeros,is_hidden,at_least,at_most
        1,false,false,0,0
        1,true,false,0,0
        2,false,true,1,4
        2,true,true,1,4
        3,false,false,5,7
        3,true,false,5,7
        4,false,false,8,12
        4,true,false,8,12
        5,false,true,0,4
        5,true,true,0,0

  - name: a_total_that_gives_a_hidden_part_away_is_withheld_and_so_is_one_that_misses_by_1
    description: >-
      Two parts show 10 and a third is hidden, so they add up to 8 + 8 + 1 = 17 at least. A total of
      17 would show 15, which is 17 at most. Counts 17, 18 and 19 are totals of those sizes.
    model: int_ranges_after_first_sums
    given:
      - input: ref('int_parts_of_totals')
        format: sql
        rows: >-
          select *, 'services' as summed_over
          from unnest([1, 2, 3]) as parts (count_id), unnest([17, 18, 19]) as totals (whole_id)
      - input: ref('int_ranges_of_own_cell')
        format: csv
        rows: |
          count_id,n,at_least,at_most,is_hidden,low_end_tells,high_end_tells,knows_zeros,min_cell
          1,8,8,12,false,false,false,true,5
          2,8,8,12,false,false,false,true,5
          3,1,1,4,true,true,true,true,5
          17,17,13,17,false,false,false,true,5
          18,18,18,22,false,false,false,true,5
          19,19,18,22,false,false,false,true,5
    expect:
      format: csv
      rows: |
        count_id,is_hidden
        1,false
        2,false
        3,true
        17,true
        18,true
        19,false

  - name: a_count_has_room_to_move_if_neither_its_cell_nor_its_rate_would_change
    description: >-
      Each count's id is its size. 14 of 31 is 45.2%, and shows as 45%. So do 14 of 30 and 14 of 32,
      but 15 of 31 shows as 50% and 13 of 31 as 40%.
    model: int_room_to_move
    given:
      - *min_cell
      - input: ref('int_exact_rates')
        rows: [{part_id: 14, total_id: 31, n: 14, total: 31}]
      - input: ref('int_exact_counts')
        format: sql
        rows: >-
          select n as count_id, n, 5 as min_cell, n < 5 as is_small
          from unnest([1, 4, 5, 12, 14, 31]) as given (n)
    expect:
      format: csv
      rows: |
        count_id,can_rise,can_fall
        1,true,false
        4,false,true
        5,true,false
        12,false,true
        14,false,false
        31,true,true

  - name: a_sum_is_tight_if_no_other_term_can_make_up_for_its_small_count
    description: >-
      Each small count can only rise. In the first sum the other part can fall, and in the second
      the total can rise. In the third neither can.
    model: int_tight_counts
    given:
      - {input: ref('int_exact_counts'), rows: []}
      - input: ref('int_parts_of_totals')
        format: sql
        rows: >-
          select count_id, count_id // 10 * 10 as whole_id, 'services' as summed_over
          from unnest([11, 12, 21, 22, 31, 32]) as given (count_id)
      - input: ref('int_room_to_move')
        format: csv
        rows: |
          count_id,is_small,can_rise,can_fall
          10,false,false,false
          11,true,true,false
          12,false,false,true
          20,false,true,false
          21,true,true,false
          22,false,false,false
          30,false,false,true
          31,true,true,false
          32,false,true,false
    expect:
      rows: [{count_id: 30}, {count_id: 31}, {count_id: 32}]

  - name: a_table_is_small_under_100_people_with_a_small_count_two_services_and_two_quarters
    model: int_small_tables
    given:
      - {input: ref('episodes'), format: sql, rows: select * from range(100)}
      - input: ref('int_exact_counts')
        format: csv
        rows: |
          scale,n_in_row,is_small,service,period,period_type,instrument
          small,99,false,North,2025-Q1,quarter,i
          small,4,true,South,2025-Q2,quarter,i
          hundred,100,false,North,2025-Q1,quarter,i
          hundred,4,true,South,2025-Q2,quarter,i
          none_hidden,99,false,North,2025-Q1,quarter,i
          none_hidden,5,false,South,2025-Q2,quarter,i
          one_service,99,false,North,2025-Q1,quarter,i
          one_service,4,true,North,2025-Q2,quarter,i
          one_quarter,99,false,North,2025,year,i
          one_quarter,4,true,South,2025-Q2,quarter,i
    expect:
      format: sql
      rows: select ['i.small'] as names, false as is_every_table

  - name: counts_go_to_the_nearest_5_or_if_withheld_to_the_nearest_10_from_four_times_min_cell
    description: Each count's id is its size. A small table is published for all time alone.
    model: int_rounded_counts
    given:
      - *min_cell
      - {input: ref('int_tight_counts'), rows: []}
      - input: ref('int_small_tables')
        format: sql
        rows: select ['i.small'] as names, false as is_every_table
      - input: ref('int_ranges_after_third_sums')
        format: sql
        rows: select unnest([4, 19, 20, 24, 26]) as count_id, true as is_hidden
      - input: ref('int_exact_counts')
        format: csv
        rows: |
          count_id,n,period,instrument,scale
          0,0,all,i,s
          4,4,all,i,s
          5,5,all,i,s
          7,7,all,i,s
          8,8,2025,i,s
          19,19,all,i,s
          20,20,all,i,s
          24,24,all,i,s
          26,26,all,i,s
          30,30,2025,i,small
          60,60,all,i,small
    expect:
      format: csv
      rows: |
        n,shown,is_published
        0,0,true
        4,,true
        5,5,true
        7,5,true
        8,10,true
        19,,true
        20,20,true
        24,20,true
        26,30,true
        30,30,false
        60,60,true

  - name: a_rate_is_to_the_nearest_5_points_or_from_rounded_counts_if_large_or_tight
    description: >-
      13 of 31 is 42%, and 103 of 197 is 52%. 103 of 198 shows as 105 of 200, and 13 of 48 as 15 of
      50. The totals of 47 and 48 are tight.
    model: int_public_figures
    given:
      - *min_cell
      - input: ref('int_rounded_counts')
        format: csv
        rows: |
          count_id,figure,shown,is_tight,is_withheld,is_published
          13,13,15,false,false,true
          103,103,105,false,false,true
          31,31,30,false,false,true
          47,47,45,true,false,true
          48,48,50,true,false,true
          197,197,195,false,false,true
          198,198,200,false,false,true
          60,60,60,false,false,false
      - input: ref('int_exact_rates')
        format: csv
        rows: |
          figure,part_id,total_id,n,total,mart
          13 of 31,13,31,13,31,service_outcomes
          13 of 47,13,47,13,47,service_outcomes
          13 of 48,13,48,13,48,service_outcomes
          103 of 197,103,197,103,197,service_outcomes
          103 of 198,103,198,103,198,service_outcomes
          60 of 198,60,198,60,198,service_outcomes
    expect:
      format: csv
      rows: |
        figure,value,is_coarse
        13,15,false
        103,105,false
        31,30,false
        47,45,false
        48,50,false
        197,195,false
        198,200,false
        13 of 31,0.4,false
        13 of 47,,false
        13 of 48,0.3,true
        103 of 197,0.5,false
        103 of 198,0.525,false

  - name: a_row_is_not_broken_down_if_it_holds_all_but_a_few_of_a_larger_one
    description: North has all of the people, all but 4, and all but 5, which is min_cell.
    model: int_open_breakdowns
    given:
      - *min_cell
      - {input: ref('int_small_tables'), rows: [{is_every_table: false}]}
      - input: ref('service_outcomes')
        format: csv
        rows: |
          scale,service,n_paired,period,period_type,instrument
          everyone,,20,all,all,i
          everyone,North,20,all,all,i
          all_but_4,,20,all,all,i
          all_but_4,North,16,all,all,i
          all_but_5,,20,all,all,i
          all_but_5,North,15,all,all,i
    expect:
      format: csv
      rows: |
        scale,service
        everyone,
        everyone,North
        all_but_4,
        all_but_5,
        all_but_5,North
