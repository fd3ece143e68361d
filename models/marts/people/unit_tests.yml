unit_tests:
  - name: recovered_is_a_case_at_first_and_none_at_last_and_unknown_without_a_last_score
    model: person_change
    given:
      - {input: ref('episodes'), rows: [{episode_id: 1}]}
      - {input: ref('int_joint_change'), rows: []}
      - input: ref('int_scale_change')
        format: csv
        rows: |
          scale,n_scored,was_case,is_case,reliable_change,episode_id
          far under,2,true,false,improved,1
          just under,2,true,false,unchanged,1
          still over,2,true,true,improved,1
          began well,2,false,false,improved,1
          no threshold,2,true,false,,1
          one score,1,false,,,1
    expect:
      format: csv
      rows: |
        scale,recovered,reliably_recovered,status
        far under,true,true,paired
        just under,true,false,paired
        still over,false,false,paired
        began well,false,false,paired
        no threshold,true,,no_reliable_change_threshold
        one score,,,no_follow_up

  - name: change_is_in_the_quarter_of_the_episodes_end_or_else_of_its_last_score
    model: person_change
    given:
      - input: ref('episodes')
        rows: [{episode_id: 1, ended_on: 2025-04-01}, {episode_id: 2}]
      - input: ref('int_scale_change')
        rows:
          - {episode_id: 1, instrument: i, scale: s, period_date: 2025-03-31}
          - {episode_id: 2, instrument: i, scale: s, period_date: 2025-03-31}
      - input: ref('int_joint_change')
        rows: [{episode_id: 1, name: mood, period_date: 2025-03-31}]
    expect:
      rows:
        - {episode_id: 1, instrument: i, scale: s, quarter: 2025-Q2}
        - {episode_id: 2, instrument: i, scale: s, quarter: 2025-Q1}
        - {episode_id: 1, instrument: mood, scale: joint, quarter: 2025-Q2}
