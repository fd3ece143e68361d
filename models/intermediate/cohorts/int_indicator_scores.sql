{{ config(materialized='view') }}

with

indicators as (select * from {{ source('inputs', 'indicators') }}),

pairs as (
    select
        indicators.position,
        reviews.episode_id,
        reviews.instrument,
        reviews.scale,
        reviews.baseline_score,
        {%- for when in ['', 'earlier_'] %}
            reviews.{{ when ~ 'score' }},
            sqrt(power(reviews.baseline_theta_se, 2) + power(reviews.{{ when ~ 'theta_se' }}, 2))
                as {{ when }}change_se,
        {%- endfor %}
        reviews.opens_on,
        reviews.closes_on
    from indicators
    inner join {{ ref('int_review_scores') }} as reviews
        on
            indicators.review_standard is not distinct from reviews.standard
            and indicators.review = reviews.review
            and indicators.instrument = reviews.instrument
    where coalesce(indicators.scale, reviews.scale) = reviews.scale
    union all
    select
        indicators.position,
        changes.episode_id,
        changes.instrument,
        changes.scale,
        changes.baseline_score,
        changes.last_score as score,
        changes.theta_change_se as change_se,
        null as earlier_score,
        null as earlier_change_se,
        null as opens_on,
        null as closes_on
    from indicators
    inner join {{ ref('person_change') }} as changes on indicators.instrument = changes.instrument
    inner join {{ ref('episodes') }} as episodes on changes.episode_id = episodes.episode_id
    where
        indicators.kind = 'at_end'
        and coalesce(indicators.scale, changes.scale) = changes.scale
        and coalesce(
            {{ is_early_enough_for_baseline('changes.baseline_date', 'episodes.started_on') }}, true
        )
)

-- An indicator of being seen may name a whole instrument. Any of its scales will then do.
select
    pairs.position,
    pairs.episode_id,
    max(pairs.opens_on) as opens_on,
    max(pairs.closes_on) as closes_on,
    count(pairs.score) > 0 as is_seen,
    {%- for when in ['', 'earlier_'] %}
        case when count(*) = 1 then max(pairs.{{ when ~ 'score' }}) end as {{ when }}score,
        case when count(*) = 1 then max(
            round(pairs.{{ when ~ 'score' }} - pairs.baseline_score, 9)
            * case scales.higher_is when 'better' then 1 else -1 end
        ) end as {{ when }}gain,
        -- A link has no one threshold for reliable change. Each pair of θs has its own.
        max(case
            when scales.method = 'link' then 1.96 * pairs.{{ when ~ 'change_se' }}
            else scales.reliable_change
        end) as {{ when }}reliable_change,
    {%- endfor %}
    case when count(*) = 1 then max(pairs.baseline_score) end as baseline_score
from pairs
inner join {{ ref('scales') }} as scales
    on pairs.instrument = scales.instrument and pairs.scale = scales.scale
group by pairs.position, pairs.episode_id
