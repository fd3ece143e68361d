with

results as (
    select * from {{ ref('int_verdicts_by_rule') }}
    union all
    select * from {{ ref('int_verdicts_by_measures') }}
)

select
    indicators.standard,
    indicators.indicator,
    results.episode_id,
    results.person_id,
    results.episode,
    results.service,
    results.date,
    {{ quarter_of('results.date') }} as quarter,
    reasons.status,
    reasons.reason,
    results.reason_code,
    results.baseline_score,
    results.score,
    results.known_on,
    results.met_earlier,
    results.had_left
from results
inner join {{ source('inputs', 'indicators') }} as indicators
    on results.position = indicators.position
left join {{ ref('indicator_reasons') }} as reasons on results.reason_code = reasons.reason_code
