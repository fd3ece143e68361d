unit_tests:
  - name: change_runs_from_the_first_score_to_the_last_in_treatment
    description: A follow-up is passed over, and one score gives no change.
    model: int_scale_change
    given:
      - {input: ref('int_pending_persons'), rows: [{person_id: a}]}
      - {input: ref('scales'), rows: [{instrument: i, scale: s, higher_is: worse}]}
      - {input: ref('int_scales'), rows: []}
      - {input: ref('norm_versions'), rows: []}
      - {input: ref('band_limits'), rows: []}
      - input: ref('int_all_scores')
        format: csv
        rows: |
          episode_id,assessment_id,occasion_number,score,is_in_treatment,counts_for_change,person_id,instrument,scale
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
      - input: ref('int_all_scores')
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
