unit_tests:
  - name: a_scale_gives_each_outcome_to_those_whom_it_applies_to
    description: >-
      Recovery is for those who began as cases. An episode that is open is pending, and one whose
      dates are in doubt has no result.
    model: scale_results
    given:
      - {input: ref('score_doubts'), rows: []}
      - input: ref('scale_outcomes')
        format: csv
        rows: |
          outcome,figure,instrument,scale
          i.s,change,i,s
          i.s.deteriorated,deteriorated,i,s
          i.s.recovered,recovered,i,s
      - input: ref('person_change')
        format: csv
        rows: |
          person_id,state,is_counted,n_scored,change,reliable_change,was_case,recovered,ended_on,instrument,scale
          recovered,ended,true,2,-11,improved,true,true,2025-03-01,i,s
          one score,lapsed,true,1,,,true,,2025-03-01,i,s
          began well,unknown,true,2,6,deteriorated,false,false,2025-03-01,i,s
          open,open,false,2,-11,improved,true,true,2025-03-01,i,s
          in doubt,ended,false,2,-11,improved,true,true,2025-03-01,i,s
    expect:
      format: csv
      rows: |
        person_id,outcome,status,value,cautious_value,known_on
        recovered,i.s,counted,-11,-11,2025-03-01
        recovered,i.s.deteriorated,counted,0,0,2025-03-01
        recovered,i.s.recovered,counted,1,1,2025-03-01
        one score,i.s,missing,,0,2025-03-01
        one score,i.s.deteriorated,missing,,0,2025-03-01
        one score,i.s.recovered,missing,,0,2025-03-01
        began well,i.s,counted,6,6,2025-03-01
        began well,i.s.deteriorated,counted,1,1,2025-03-01
        open,i.s,pending,,,
        open,i.s.deteriorated,pending,,,
        open,i.s.recovered,pending,,,

  - name: the_unseen_count_as_the_seen_who_were_like_them_if_ten_such_were_seen
    description: >-
      Ten who were doing well were seen, of whom 7 met the rule. Nine who had left were seen, and
      all met it. Only the indicator `strict` has `missing: not_met`.
    model: indicator_results
    given:
      - {input: ref('score_doubts'), rows: []}
      - {input: ref('standard_scores'), rows: []}
      - {input: ref('standard_outcomes'), rows: []}
      - {input: ref('int_clock'), rows: [{as_of: 2025-12-31}]}
      - {input: ref('int_late_endings'), rows: []}
      - input: source('inputs', 'indicators')
        format: sql
        rows: >-
          select 's' as standard, indicator, indicator as outcome, '' as name, 'at_review' as kind,
          indicator = 'strict' as missing_is_not_met, '' as instrument, '' as scale,
          true as judges_scores from unnest(['usual', 'strict']) as given (indicator)
      - input: ref('indicator_episodes')
        format: sql
        rows: >-
          select 's' as standard, indicator, person_id, status, met_earlier, had_left,
          '' as reason_code, '' as reason, 1 as episode_id, '' as episode, '' as service,
          null::date as date, null::date as known_on, 1e0 as baseline_score
          from (values
          ('usual', 'a', 'met', true, false, 7), ('usual', 'b', 'not_met', true, false, 3),
          ('usual', 'c', 'met', null, true, 9), ('usual', 'doing well', 'missing', true, false, 1),
          ('usual', 'had left', 'missing', null, true, 1), ('usual', 'new', 'pending', true, false, 1),
          ('usual', 'other', 'left_out', true, false, 1), ('strict', 'd', 'missing', true, false, 1)
          ) as given (indicator, person_id, status, met_earlier, had_left, n), range(n)
    expect:
      format: csv
      rows: |
        person_id,status,value,cautious_value,estimated_value
        a,counted,1,1,1
        a,counted,1,1,1
        a,counted,1,1,1
        a,counted,1,1,1
        a,counted,1,1,1
        a,counted,1,1,1
        a,counted,1,1,1
        b,counted,0,0,0
        b,counted,0,0,0
        b,counted,0,0,0
        c,counted,1,1,1
        c,counted,1,1,1
        c,counted,1,1,1
        c,counted,1,1,1
        c,counted,1,1,1
        c,counted,1,1,1
        c,counted,1,1,1
        c,counted,1,1,1
        c,counted,1,1,1
        doing well,missing,,0,0.7
        had left,missing,,0,0
        new,pending,,,
        d,missing,0,0,0
