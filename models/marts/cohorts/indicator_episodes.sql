with

verdicts as (
    select * from {{ ref('int_verdicts_by_rule') }}
    union all
    select * from {{ ref('int_verdicts_by_measures') }}
)

select
    indicators.standard,
    indicators.indicator,
    verdicts.episode_id,
    verdicts.person_id,
    verdicts.episode,
    verdicts.service,
    verdicts.date,
    {{ quarter_of('verdicts.date') }} as quarter,
    reasons.status,
    reasons.reason,
    verdicts.reason_code,
    verdicts.baseline_score,
    verdicts.score
from verdicts
inner join {{ source('inputs', 'indicators') }} as indicators
    on verdicts.position = indicators.position
left join {{ ref('indicator_reasons') }} as reasons on verdicts.reason_code = reasons.reason_code
