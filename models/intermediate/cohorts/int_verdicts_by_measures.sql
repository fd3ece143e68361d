{{ config(materialized='view') }}

select
    indicators.position,
    outcomes.episode_id,
    outcomes.person_id,
    outcomes.episode,
    outcomes.service,
    cast(null as double) as baseline_score,
    cast(null as double) as score,
    case when outcomes.status != 'open' then outcomes.ended_on end as date,
    case when outcomes.status != 'open' then outcomes.ended_on end as known_on,
    cast(null as boolean) as met_earlier,
    cast(null as boolean) as had_left,
    case
        when indicators.kind != 'improvement' and not outcomes.was_case then 'not_a_case'
        when outcomes.status = 'open' then 'episode_open'
        when outcomes.status in ('in_doubt', 'no_end_recorded') then outcomes.status
        when not outcomes.is_finished then 'not_finished'
        when indicators.kind != 'recovery' and not standards.is_rated then 'no_threshold'
        when not outcomes.is_paired then 'unpaired'
        when
            case indicators.kind
                when 'recovery' then outcomes.recovered
                when 'reliable_recovery' then outcomes.reliably_recovered
                when 'improvement' then outcomes.reliable_change = 'improved'
            end
            then 'score_meets'
        else 'score_falls_short'
    end as reason_code
from {{ ref('standard_outcomes') }} as outcomes
inner join {{ source('inputs', 'indicators') }} as indicators
    on outcomes.standard = indicators.standard
inner join {{ source('inputs', 'standards') }} as standards
    on outcomes.standard = standards.standard
where indicators.kind in {{ kinds_of_measures() }}
