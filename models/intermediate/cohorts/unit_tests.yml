unit_tests:
  - name: the_baseline_is_the_first_score_if_no_later_than_day_30
    model: int_baselines
    given:
      - {input: ref('int_pending_persons'), rows: [{person_id: a}]}
      - {input: "source('inputs', 'reviews')", format: sql, rows: select 'start' as after}
      - {input: ref('scales'), rows: [{instrument: i, scale: s}]}
      - input: ref('episodes')
        format: csv
        rows: |
          episode_id,started_on
          1,2025-01-01
          2,2025-01-01
          3,2025-01-01
          4,
          5,2025-01-01
      - input: ref('int_all_scores')
        format: csv
        rows: |
          episode_id,date,score,is_follow_up,is_after_death,person_id,instrument,scale
          1,2025-01-31,11,false,false,a,i,s
          2,2025-02-01,12,false,false,a,i,s
          3,2025-01-08,13,false,false,a,i,s
          3,2024-12-20,14,false,false,a,i,s
          4,2025-01-01,15,false,false,a,i,s
          5,2025-01-20,16,true,false,a,i,s
    expect:
      rows:
        - {episode_id: 1, baseline_score: 11, day_zero: 2025-01-01}
        - {episode_id: 3, baseline_score: 14, day_zero: 2025-01-01}

  - name: after_first_case_the_clock_starts_at_the_first_score_on_the_worse_side
    model: int_baselines
    given:
      - {input: ref('int_pending_persons'), rows: [{person_id: a}]}
      - {input: "source('inputs', 'reviews')", format: sql, rows: select 'first_case' as after}
      - {input: ref('episodes'), rows: [{episode_id: 1, started_on: 2025-01-01}]}
      - input: ref('scales')
        rows:
          - {instrument: i, scale: symptoms, higher_is: worse}
          - {instrument: i, scale: wellbeing, higher_is: better}
      - input: ref('int_all_scores')
        format: csv
        rows: |
          scale,date,score,meets_cutoff,is_follow_up,is_after_death,episode_id,person_id,instrument
          symptoms,2025-01-01,9,false,false,false,1,a,i
          symptoms,2025-03-01,10,true,false,false,1,a,i
          symptoms,2025-04-01,20,true,false,false,1,a,i
          wellbeing,2025-01-01,10,true,false,false,1,a,i
          wellbeing,2025-05-01,9,false,false,false,1,a,i
    expect:
      rows:
        - {scale: symptoms, baseline_score: 10, day_zero: 2025-03-01}
        - {scale: wellbeing, baseline_score: 9, day_zero: 2025-05-01}

  - name: a_review_takes_the_score_nearest_its_middle_or_its_last_with_both_ends_included
    description: >-
      Days 10 to 20 are 11 to 21 January, whose middle is the 16th. Of two as near, the later is
      taken. Each score is its day of the month. An indicator judges `nearest` alone, so only that
      review keeps the last score before its window.
    model: int_review_scores
    given:
      - input: ref('int_pending_persons')
        rows: [{person_id: opens}, {person_id: closes}, {person_id: outside}, {person_id: many}]
      - {input: ref('scales'), rows: [{instrument: i, scale: s}]}
      - input: source('inputs', 'reviews')
        format: sql
        rows: >-
          select null::varchar as standard, take as review, take as occasion, take, 1 as position,
          'start' as after, 10 as first_day, 20 as last_day
          from (values ('nearest'), ('last')) as given (take)
      - input: source('inputs', 'indicators')
        format: sql
        rows: >-
          select null::varchar as review_standard, 'nearest' as review, 'x' as indicator,
          'i' as instrument, 's' as scale
      - input: source('inputs', 'standard_services')
        format: sql
        rows: select '' as standard, '' as service where false
      - input: ref('int_baselines')
        format: csv
        rows: |
          episode_id,person_id,day_zero,baseline_date,after,instrument,scale
          1,opens,2025-01-01,2025-01-01,start,i,s
          2,closes,2025-01-01,2025-01-01,start,i,s
          3,outside,2025-01-01,2025-01-01,start,i,s
          4,many,2025-01-01,2025-01-01,start,i,s
      - input: ref('int_all_scores')
        format: csv
        rows: |
          person_id,date,score,is_after_death,instrument,scale
          opens,2025-01-11,11,false,i,s
          closes,2025-01-21,21,false,i,s
          outside,2025-01-05,5,false,i,s
          outside,2025-01-10,10,false,i,s
          outside,2025-01-22,22,false,i,s
          many,2025-01-14,14,false,i,s
          many,2025-01-18,18,false,i,s
          many,2025-01-19,19,false,i,s
    expect:
      format: csv
      rows: |
        person_id,review,score,earlier_score
        opens,nearest,11,
        opens,last,11,
        closes,nearest,21,
        closes,last,21,
        outside,nearest,,10
        outside,last,,
        many,nearest,18,
        many,last,19,

  - name: a_review_is_pending_until_its_last_day_even_if_it_is_done
    description: The indicator asks for a score of 0, among baselines of 1 or more.
    model: int_verdicts_by_rule
    given:
      - input: ref('int_indicator_facts')
        format: csv
        rows: |
          person_id,baseline_score,score,is_seen,closes_on,as_of,kind,among_at_least,at_most,started_on
          closes tomorrow,1,0,true,2025-07-01,2025-06-30,at_review,1,0,2025-01-01
          closes today,1,0,true,2025-06-30,2025-06-30,at_review,1,0,2025-01-01
          still using,9,1,true,2025-06-30,2025-06-30,at_review,1,0,2025-01-01
          not seen,9,,false,2025-06-30,2025-06-30,at_review,1,0,2025-01-01
          never used,0,0,true,2025-06-30,2025-06-30,at_review,1,0,2025-01-01
          no baseline,,,,,2025-06-30,at_review,1,0,2025-01-01
          not started,9,0,true,2025-06-30,2025-06-30,at_review,1,0,
    expect:
      format: csv
      rows: |
        person_id,reason_code
        closes tomorrow,window_open
        closes today,score_meets
        still using,score_falls_short
        not seen,no_score
        never used,baseline_outside
        no baseline,no_baseline
        not started,not_started

  - name: a_review_after_the_end_waits_for_the_end_and_takes_its_period
    model: int_verdicts_by_rule
    given:
      - input: ref('int_indicator_facts')
        format: csv
        rows: |
          person_id,state,is_over,ended_on,closes_on,is_seen,score,at_most,kind,is_after_end,started_on,as_of
          open,open,false,,,false,,0,at_review,true,2025-01-01,2025-06-30
          just left,ended,true,2025-06-01,2025-08-30,true,0,0,at_review,true,2025-01-01,2025-06-30
          seen,ended,true,2025-04-01,2025-06-30,true,0,0,at_review,true,2025-01-01,2025-06-30
          no ends,unknown,false,,,false,,0,at_review,true,2025-01-01,2025-06-30
    expect:
      format: csv
      rows: |
        person_id,reason_code,date
        open,episode_open,
        just left,window_open,2025-06-01
        seen,score_meets,2025-04-01
        no ends,no_end_recorded,

  - name: a_gain_of_exactly_what_is_asked_meets_the_rule
    model: int_verdicts_by_rule
    given:
      - input: ref('int_indicator_facts')
        format: csv
        rows: |
          person_id,baseline_score,gain,improved_percent,improved_by,reliably_improved,reliable_change,is_seen,kind,started_on
          halved,20,10,50,,,,true,at_end,2025-01-01
          nearly halved,21,10,50,,,,true,at_end,2025-01-01
          half of nothing,0,0,50,,,,true,at_end,2025-01-01
          by five,20,5,,5,,,true,at_end,2025-01-01
          by four,20,4,,5,,,true,at_end,2025-01-01
          reliably,20,6,,,true,6,true,at_end,2025-01-01
          not reliably,20,5,,,true,6,true,at_end,2025-01-01
          no threshold,20,20,,,true,,true,at_end,2025-01-01
    expect:
      format: csv
      rows: |
        person_id,reason_code
        halved,score_meets
        nearly halved,score_falls_short
        half of nothing,score_falls_short
        by five,score_meets
        by four,score_falls_short
        reliably,score_meets
        not reliably,score_falls_short
        no threshold,no_threshold

  - name: stays_waits_and_returns_are_counted_to_the_day
    description: Each rule is of 10 days, and 11 January is 10 days after the 1st.
    model: int_verdicts_by_rule
    given:
      - input: ref('int_indicator_facts')
        format: csv
        rows: |
          person_id,kind,days,referral_date,started_on,ended_on,is_over,ending,next_started_on,as_of,or_completed
          left 9 days in,stayed_days,10,,2025-01-01,2025-01-10,true,dropped_out,,2025-01-11,true
          left 10 days in,stayed_days,10,,2025-01-01,2025-01-11,true,dropped_out,,2025-01-11,true
          completed early,stayed_days,10,,2025-01-01,2025-01-05,true,completed,,2025-01-11,true
          still here,stayed_days,10,,2025-01-01,,false,,,2025-01-11,true
          began 9 days ago,stayed_days,10,,2025-01-01,2025-01-05,true,dropped_out,,2025-01-10,true
          waited 10,waited_days,10,2025-01-01,2025-01-11,,false,,,2025-01-12,true
          waited 11,waited_days,10,2025-01-01,2025-01-12,,false,,,2025-01-12,true
          not referred,waited_days,10,,2025-01-12,,false,,,2025-01-12,true
          back after 10,no_return_days,10,,2024-10-01,2025-01-01,true,completed,2025-01-11,2025-01-12,true
          back after 11,no_return_days,10,,2024-10-01,2025-01-01,true,completed,2025-01-12,2025-01-12,true
          gone for 10,no_return_days,10,,2024-10-01,2025-01-01,true,completed,,2025-01-11,true
          gone for 9,no_return_days,10,,2024-10-01,2025-01-01,true,completed,,2025-01-10,true
          dropped out,no_return_days,10,,2024-10-01,2025-01-01,true,dropped_out,,2025-01-12,true
          must last,stayed_days,10,,2025-01-01,2025-01-05,true,completed,,2025-01-11,false
    expect:
      format: csv
      rows: |
        person_id,reason_code,known_on
        left 9 days in,left_sooner,2025-01-11
        left 10 days in,stayed,2025-01-11
        completed early,completed_sooner,2025-01-11
        still here,stayed,2025-01-11
        began 9 days ago,too_soon,2025-01-11
        waited 10,started_in_time,2025-01-11
        waited 11,waited_longer,2025-01-12
        not referred,no_referral_date,2025-01-12
        back after 10,returned,2025-01-11
        back after 11,stayed_away,2025-01-11
        gone for 10,stayed_away,2025-01-11
        gone for 9,too_soon,2025-01-11
        dropped out,not_completed,2025-01-11
        must last,completed_too_soon,2025-01-11

  - name: an_ending_counts_on_its_own_date_and_is_missing_without_a_reason
    model: int_verdicts_by_rule
    given:
      - input: ref('int_indicator_facts')
        format: csv
        rows: |
          person_id,is_over,ended_on,ending,end_reason,leave_out,kind,ended_as,is_by_start,started_on
          completed,true,2025-04-01,completed,Planned exit,[died],ended_as,completed,false,2025-01-01
          moved,true,2025-04-01,other,moved away,[died],ended_as,completed,false,2025-01-01
          no reason,true,2025-04-01,other,,[died],ended_as,completed,false,2025-01-01
          died,true,2025-04-01,died,Died,[died],ended_as,completed,false,2025-01-01
          open,false,,,,[died],ended_as,completed,false,2025-01-01
    expect:
      format: csv
      rows: |
        person_id,reason_code,date
        completed,ended_so,2025-04-01
        moved,ended_otherwise,2025-04-01
        no reason,no_end_reason,2025-04-01
        died,ending_left_out,2025-04-01
        open,episode_open,

  - name: everyone_waits_until_an_ending_could_have_shown
    description: The wait is 5 days, and each result is known on 11 January.
    model: int_verdicts_by_rule
    given:
      - input: ref('int_indicator_facts')
        format: csv
        rows: |
          kind,as_of,ended_on,days,wait_days,started_on,is_over,ending,ended_as
          stayed_days,2025-01-15,2025-01-03,10,5,2025-01-01,true,died,
          stayed_days,2025-01-16,2025-01-03,10,5,2025-01-01,true,died,
          ended_as,2025-01-15,2025-01-11,,5,2025-01-01,true,completed,completed
          ended_as,2025-01-16,2025-01-11,,5,2025-01-01,true,completed,completed
          no_return_days,2025-01-15,2025-01-01,10,5,2025-01-01,true,completed,
          no_return_days,2025-01-16,2025-01-01,10,5,2025-01-01,true,completed,
    expect:
      format: csv
      rows: |
        known_on,reason_code
        2025-01-11,endings_awaited
        2025-01-11,left_sooner
        2025-01-11,endings_awaited
        2025-01-11,ended_so
        2025-01-11,endings_awaited
        2025-01-11,stayed_away

  - name: recovery_is_of_those_not_known_to_be_well_and_improvement_of_all_the_finished
    description: Position 1 is recovery, 2 is reliable recovery and 3 is improvement.
    model: int_verdicts_by_measures
    given:
      - input: source('inputs', 'standards')
        format: sql
        rows: select 's' as standard, true as is_rated
      - input: source('inputs', 'indicators')
        format: sql
        rows: >-
          select 's' as standard, * from (values (1, 'recovery'), (2, 'reliable_recovery'),
          (3, 'improvement')) as given (position, kind)
      - input: ref('standard_outcomes')
        format: csv
        rows: |
          person_id,status,is_finished,was_case,is_paired,recovered,reliable_change,reliably_recovered,standard
          just under,finished,true,true,true,true,unchanged,false,s
          began well,finished,true,false,true,false,improved,false,s
          unscored,finished,true,,false,false,,false,s
          one session,too_few_sessions,false,true,false,,,,s
          open,open,false,true,true,,,,s
    expect:
      format: csv
      rows: |
        person_id,position,reason_code
        just under,1,score_meets
        just under,2,score_falls_short
        just under,3,score_falls_short
        began well,1,not_a_case
        began well,2,not_a_case
        began well,3,score_meets
        unscored,1,unpaired
        unscored,2,unpaired
        unscored,3,unpaired
        one session,1,not_finished
        one session,2,not_finished
        one session,3,not_finished
        open,1,episode_open
        open,2,episode_open
        open,3,episode_open

  - name: an_episode_that_was_open_at_as_of_is_censored_there
    description: >-
      One that ends the day after was still open. One that has not started, or whose state is
      unknown or whose dates are in doubt, is left out.
    model: int_retention_times
    given:
      - input: source('inputs', 'options')
        format: sql
        rows: select 0 as entry_days, null::bigint as lapse_days
      - {input: ref('int_clock'), rows: [{as_of: 2025-04-10}]}
      - input: ref('episodes')
        format: csv
        rows: |
          state,started_on,ended_on,ending,has_doubtful_dates
          ended,2025-03-31,2025-04-10,completed,false
          ended,2025-03-31,2025-04-11,completed,false
          open,2025-03-31,,,false
          lapsed,2025-04-01,2025-04-01,dropped_out,false
          open,2025-04-11,,,false
          open,,,,false
          unknown,2025-03-31,,,false
          ended,2025-03-31,2025-03-01,completed,true
    expect:
      rows:
        - {quarter: 2025-Q1, day: 10, ending: completed, n: 1}
        - {quarter: 2025-Q1, day: 10, ending: null, n: 2}
        - {quarter: 2025-Q2, day: 0, ending: dropped_out, n: 1}
