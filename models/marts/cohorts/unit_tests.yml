unit_tests:
  - name: a_rate_leaves_out_the_pending_and_the_missing_unless_missing_is_not_met
    description: >-
      Of 1 met, 1 not met and 2 missing, the rate is 1 of 2, or 1 of 4. Wilson's interval for 1 of 4
      ends at 0.6994, so it is short of 0.69 and clearly short of 0.70. A target is met only if the
      estimate reaches it too.
    model: indicator_rates
    given:
      - {input: "source('inputs', 'options')", format: sql, rows: select 1 as first_month}
      - input: source('inputs', 'indicators')
        format: sql
        rows: >-
          select 's' as standard, indicator as outcome, *, null as benchmark, null as benchmark_low,
          null as benchmark_high, null as benchmark_source, null as name, null as standard_name,
          null as standard_note, null as position, null as kind, null as judges_scores,
          null as is_by_start, null as definition, null as rule
          from (values ('seen', false, 0.5), ('unsure', false, 0.5),
          ('near', true, 0.69), ('far', true, 0.70))
          as given (indicator, missing_is_not_met, target)
      - input: ref('int_result_cells')
        format: csv
        rows: |
          outcome,total,n,n_counted,n_missing,n_pending,n_no_threshold,estimated_total,n_estimated
          seen,1,2,2,2,1,0,2,4
          unsure,1,2,2,2,1,0,1.9,4
          near,1,4,2,2,1,0,2,4
          far,1,4,2,2,1,0,2,4
    expect:
      format: csv
      rows: |
        indicator,n_met,n_not_met,n_missing,n_pending,n_in_rate,rate,rate_if_missing_not_met,against_target
        seen,1,1,2,1,2,0.5,0.25,met
        unsure,1,1,2,1,2,0.5,0.25,short
        near,1,1,2,1,4,0.25,0.25,short
        far,1,1,2,1,4,0.25,0.25,clearly_short

  - name: an_episode_counts_in_its_quarter_and_year_and_with_no_date_only_in_all
    description: Years start in April. The second indicator has nobody in it, and so has no rows.
    model: indicator_rates
    given:
      - {input: "source('inputs', 'options')", format: sql, rows: select 4 as first_month}
      - input: source('inputs', 'indicators')
        format: sql
        rows: >-
          select 's' as standard, unnest(['a', 'b']) as indicator, unnest(['a', 'b']) as outcome,
          false as missing_is_not_met,
          null::double as target, null as benchmark, null as benchmark_low,
          null as benchmark_high, null as benchmark_source, null as name, null as standard_name,
          null as standard_note, null as position, null as kind, null as judges_scores,
          null as is_by_start, null as definition, null as rule
      - input: ref('int_result_cells')
        format: csv
        rows: |
          outcome,quarter,total,n,n_counted,n_missing,n_pending,n_no_threshold
          a,2025-Q1,1,1,1,0,0,0
          a,2025-Q2,0,0,0,1,0,0
          a,,0,0,0,0,1,0
    expect:
      format: csv
      rows: |
        indicator,period,n_met,n_missing,n_pending,rate,status_code
        a,all,1,1,1,1,ok
        a,2024-25,1,0,0,1,ok
        a,2025-Q1,1,0,0,1,ok
        a,2025-26,0,1,0,,all_missing
        a,2025-Q2,0,1,0,,all_missing

  - name: those_who_leave_after_others_are_censored_stand_for_them_too
    description: >-
      Half of 16 leave on day 7, and 4 are censored on day 10. Each of the last 4 then stands for
      an eighth. Nobody is at risk on day 28, so the rows stop.
    model: retention
    given:
      - {input: "source('inputs', 'options')", format: sql, rows: select 1 as first_month}
      - input: ref('int_retention_times')
        format: csv
        rows: |
          day,ending,n
          7,completed,2
          7,dropped_out,6
          10,,4
          13,transferred,2
          21,died,1
          27,other,1
    expect:
      format: csv
      rows: |
        day,n_started,n_at_risk,in_treatment,completed,dropped_out,transferred,died,other
        0,16,16,1,0,0,0,0,0
        7,16,16,0.5,0.125,0.375,0,0,0
        14,16,2,0.25,0.125,0.375,0.25,0,0
        21,16,2,0.125,0.125,0.375,0.25,0.125,0

  - name: retention_is_by_year_of_starting_and_has_no_interval_at_0_or_1
    model: retention
    given:
      - {input: "source('inputs', 'options')", format: sql, rows: select 1 as first_month}
      - input: ref('int_retention_times')
        rows: [{quarter: 2025-Q1, day: 7, ending: completed, n: 3}]
    expect:
      format: csv
      rows: |
        period,day,in_treatment,in_treatment_low,in_treatment_high
        all,0,1,,
        all,7,0,,
        2025,0,1,,
        2025,7,0,,
