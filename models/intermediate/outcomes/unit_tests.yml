unit_tests:
  - name: change_runs_from_the_first_score_to_the_last_in_treatment
    description: A blank score and a follow-up are passed over, and one score gives no change.
    model: int_scale_change
    given:
      - {input: ref('int_pending_persons'), rows: [{person_id: a}]}
      - {input: ref('scales'), rows: [{instrument: i, scale: s, higher_is: worse}]}
      - {input: ref('int_scales'), rows: []}
      - {input: ref('norm_versions'), rows: []}
      - {input: ref('band_limits'), rows: []}
      - {input: ref('int_link_scores'), rows: []}
      - input: ref('scores')
        format: csv
        rows: |
          episode_id,assessment_id,occasion_number,score,is_in_treatment,counts_for_change,person_id,instrument,scale
          1,1,1,,true,true,a,i,s
          1,4,2,18,true,true,a,i,s
          1,3,3,25,true,true,a,i,s
          1,2,4,7,true,true,a,i,s
          1,5,5,0,false,true,a,i,s
          2,6,1,12,true,true,a,i,s
    expect:
      format: csv
      rows: |
        episode_id,n_scored,baseline_score,last_score,change
        1,3,18,7,-11
        2,1,12,,

  - name: a_score_at_the_cutoff_is_on_its_high_side_and_a_change_at_the_threshold_is_reliable
    description: >-
      Every cutoff is 10. Two scales declare a reliable change of 6. The third has norms, by which
      change must be beyond 1.96 x 2.5 = 4.9.
    model: int_scale_change
    given:
      - {input: ref('int_pending_persons'), rows: [{person_id: a}]}
      - {input: ref('band_limits'), rows: []}
      - {input: ref('int_link_scores'), rows: []}
      - input: ref('scales')
        rows:
          - {instrument: i, scale: symptoms, higher_is: worse}
          - {instrument: i, scale: wellbeing, higher_is: better}
          - {instrument: i, scale: normed, higher_is: worse}
      - input: ref('int_scales')
        rows:
          - {instrument: i, scale: symptoms, reliable_change: 6}
          - {instrument: i, scale: wellbeing, reliable_change: 6}
      - input: ref('norm_versions')
        rows:
          - {instrument: i, scale: normed, se_of_change: 2.5, is_active: true}
          - {instrument: i, scale: normed, se_of_change: 1, is_active: false}
      - input: ref('scores')
        format: csv
        rows: |
          episode_id,scale,score,assessment_id,occasion_number,own_cutoff,is_in_treatment,counts_for_change,person_id,instrument
          1,symptoms,10,1,1,10,true,true,a,i
          1,symptoms,4,2,2,10,true,true,a,i
          2,symptoms,15,3,1,10,true,true,a,i
          2,symptoms,10,4,2,10,true,true,a,i
          3,symptoms,9,5,1,10,true,true,a,i
          3,symptoms,15,6,2,10,true,true,a,i
          4,wellbeing,4,7,1,10,true,true,a,i
          4,wellbeing,10,8,2,10,true,true,a,i
          5,normed,14,9,1,10,true,true,a,i
          5,normed,9,10,2,10,true,true,a,i
          6,normed,14,11,1,10,true,true,a,i
          6,normed,9.1,12,2,10,true,true,a,i
    expect:
      format: csv
      rows: |
        episode_id,change,reliable_change,was_case,is_case
        1,-6,improved,true,false
        2,-5,unchanged,true,true
        3,6,deteriorated,false,true
        4,6,improved,true,false
        5,-5,improved,true,false
        6,-4.9,unchanged,true,false

  - name: only_counted_episodes_are_in_the_counts_and_a_case_needs_two_scores
    model: int_outcome_flags
    given:
      - input: ref('person_change')
        format: csv
        rows: |
          person_id,state,is_counted,n_scored,baseline_score,change,reliable_change,was_case,recovered
          recovered,ended,true,2,18,-11,improved,true,true
          one score,lapsed,true,1,18,,,true,
          began well,unknown,true,2,3,6,deteriorated,false,false
          open,open,false,2,18,-11,improved,true,true
          in doubt,ended,false,2,18,-11,improved,true,true
    expect:
      format: csv
      rows: |
        person_id,n_open,n_started,n_paired,n_all_cases,n_cases,n_recovered,n_improved,n_deteriorated,sum_baseline,sum_change
        recovered,0,1,1,1,1,1,1,0,18,-11
        one score,0,1,0,1,0,0,0,0,,
        began well,0,1,1,0,0,0,0,1,3,6
        open,1,0,0,0,0,0,0,0,,
        in doubt,0,0,0,0,0,0,0,0,,

  - name: a_standards_recovery_is_over_the_finished_less_the_known_non_cases
    description: The service names each row, since the model keeps no identifier.
    model: int_standard_flags
    given:
      - input: source('inputs', 'standard_measures')
        format: sql
        rows: select 's' as standard, 6 as reliable_change
      - input: ref('standard_outcomes')
        format: csv
        rows: |
          service,status,is_finished,was_case,is_paired,recovered,reliable_change
          recovered,finished,true,true,true,true,improved
          began well,finished,true,false,true,false,improved
          unscored,finished,true,,false,false,
          one session,too_few_sessions,false,false,false,,
          lapsed,lapsed,false,true,true,,
          open,open,false,true,true,,
          no end,no_end_recorded,false,true,true,,
    expect:
      format: csv
      rows: |
        service,n_open,n_ended,n_finished,n_not_case,n_eligible,n_paired,n_recovered,n_improved
        recovered,0,1,1,0,1,1,1,1
        began well,0,1,1,1,0,1,0,1
        unscored,0,1,1,0,1,0,0,0
        one session,0,1,0,0,0,0,0,0
        lapsed,0,0,0,0,0,0,0,0
        open,1,0,0,0,0,0,0,0
