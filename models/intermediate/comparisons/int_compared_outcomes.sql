{{ config(materialized='view') }}

with

warned as (select distinct service from {{ ref('episode_warnings') }}),

suspect as (
    select distinct
        episode_id,
        instrument
    from {{ ref('odd_forms') }}
    where is_suspect
),

-- These are the episodes whose verdict on an indicator rests on a suspect form.
suspect_verdicts as (
    select
        indicators.standard,
        indicators.indicator,
        suspect.episode_id
    from suspect
    inner join {{ source('inputs', 'indicators') }} as indicators
        on suspect.instrument = indicators.instrument and indicators.judges_scores
    union distinct
    select
        indicators.standard,
        indicators.indicator,
        suspect.episode_id
    from suspect
    inner join {{ ref('standard_scores') }} as scores
        on suspect.episode_id = scores.episode_id and suspect.instrument = scores.instrument
    inner join {{ source('inputs', 'indicators') }} as indicators
        on scores.standard = indicators.standard and indicators.kind in {{ kinds_of_measures() }}
),

-- A standard's own rates rest on several measures. Their baseline is the mean severity on those.
severities as (
    select
        scores.standard,
        scores.person_id,
        scores.episode,
        avg({{ severity('scores.first_score', 'scales') }}) as severity
    from {{ ref('standard_scores') }} as scores
    inner join {{ ref('int_scales') }} as scales
        on scores.instrument = scales.instrument and scores.scale = scales.scale
    group by scores.standard, scores.person_id, scores.episode
),

verdicts as (
    select
        verdicts.*,
        indicators.missing_is_not_met,
        suspect_verdicts.episode_id is not null as is_suspect,
        case
            when indicators.kind in {{ kinds_of_measures() }} then severities.severity
            else verdicts.baseline_score
        end as baseline
    from {{ ref('indicator_episodes') }} as verdicts
    inner join {{ source('inputs', 'indicators') }} as indicators
        on verdicts.standard = indicators.standard and verdicts.indicator = indicators.indicator
    left join suspect_verdicts
        on
            verdicts.standard = suspect_verdicts.standard
            and verdicts.indicator = suspect_verdicts.indicator
            and verdicts.episode_id = suspect_verdicts.episode_id
    left join severities
        on
            verdicts.standard = severities.standard
            and verdicts.person_id = severities.person_id
            and verdicts.episode = severities.episode
    where verdicts.status != 'left_out' and verdicts.reason_code != 'no_threshold'
),

mean_baselines as (
    select
        standard,
        indicator,
        avg(baseline) as baseline
    from verdicts
    group by standard, indicator
),

outcomes as (
    select
        instrument,
        scale,
        false as is_indicator,
        person_id,
        episode,
        service,
        is_counted,
        state != 'open' and not may_go_on as is_settled,
        change is not null as is_followed,
        is_switched,
        is_suspect,
        baseline_score as x,
        case when is_counted then last_score end as y
    from {{ ref('int_outcome_doubts') }}
    where baseline_score is not null
    union all
    select
        verdicts.standard as instrument,
        verdicts.indicator as scale,
        true as is_indicator,
        verdicts.person_id,
        verdicts.episode,
        verdicts.service,
        verdicts.status != 'pending' as is_counted,
        verdicts.status != 'pending' as is_settled,
        verdicts.status != 'missing' and verdicts.reason_code != 'unpaired' as is_followed,
        false as is_switched,
        verdicts.is_suspect,
        coalesce(verdicts.baseline, mean_baselines.baseline, 0) as x,
        case
            when verdicts.status = 'met' then 1e0
            when verdicts.status = 'not_met' then 0e0
            when verdicts.status = 'missing' and verdicts.missing_is_not_met then 0e0
        end as y
    from verdicts
    inner join mean_baselines
        on
            verdicts.standard = mean_baselines.standard
            and verdicts.indicator = mean_baselines.indicator
)

select
    outcomes.*,
    own_groups.grouped_by,
    own_groups.value,
    own_groups.month,
    warned.service is not null as is_warned
from outcomes
inner join {{ ref('int_episode_groups') }} as own_groups
    on outcomes.person_id = own_groups.person_id and outcomes.episode = own_groups.episode
left join warned on coalesce(outcomes.service, '(no service)') = warned.service
where outcomes.is_indicator or own_groups.is_for_scales
