{{ config(materialized='view') }}

with

scores as (
    select * from {{ ref('scores') }}
    where supplied_score is not null or supplied_text is not null
),

scales as (select * from {{ ref('int_scales') }}),

judged as (
    select
        scores.instrument,
        case
            -- A prorated score may have been rounded, to a whole number or to a decimal or two.
            when
                scores.source = 'items'
                and abs(scores.score - scores.supplied_score) > 1e-9 + case
                    when scores.supplied_score = round(scores.supplied_score) then 0.5
                    when scores.supplied_score = round(scores.supplied_score, 1) then 0.05
                    else 0.005
                end
                then 'supplied_score_differs'
            when
                scores.supplied_score is null
                or scores.supplied_score not between scales.lowest_score and scales.highest_score
                then 'invalid_scores'
        end as issue,
        'person ' || scores.person_id || ', episode ' || scores.episode || ', at '
        || scores.occasion || coalesce(' on ' || cast(scores.date as varchar), '')
        || ': ' || scores.scale || ' supplied as '
        || coalesce(left(scores.supplied_text, 40), {{ plain('scores.supplied_score') }})
        || coalesce(', but the items give ' || {{ plain('round(scores.score, 2)') }}, '')
            as example
    from scores
    inner join scales on scores.instrument = scales.instrument and scores.scale = scales.scale
)

select {{ issue_columns('issue', 'example', 'instrument', n='1') }}
from judged
where issue is not null
