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

-- These are the episodes whose result on an indicator rests on a suspect form.
suspect_results as (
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

results as (
    select
        results.*,
        indicators.missing_is_not_met,
        suspect_results.episode_id is not null as is_suspect,
        case
            when indicators.kind in {{ kinds_of_measures() }} then severities.severity
            else results.baseline_score
        end as baseline
    from {{ ref('indicator_episodes') }} as results
    inner join {{ source('inputs', 'indicators') }} as indicators
        on results.standard = indicators.standard and results.indicator = indicators.indicator
    left join suspect_results
        on
            results.standard = suspect_results.standard
            and results.indicator = suspect_results.indicator
            and results.episode_id = suspect_results.episode_id
    left join severities
        on
            results.standard = severities.standard
            and results.person_id = severities.person_id
            and results.episode = severities.episode
    where results.status != 'left_out' and results.reason_code != 'no_threshold'
),

mean_baselines as (
    select
        standard,
        indicator,
        avg(baseline) as baseline
    from results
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
        results.standard as instrument,
        results.indicator as scale,
        true as is_indicator,
        results.person_id,
        results.episode,
        results.service,
        results.status != 'pending' as is_counted,
        results.status != 'pending' as is_settled,
        results.status != 'missing' and results.reason_code != 'unpaired' as is_followed,
        false as is_switched,
        results.is_suspect,
        coalesce(results.baseline, mean_baselines.baseline, 0) as x,
        case
            when results.status = 'met' then 1e0
            when results.status = 'not_met' then 0e0
            when results.status = 'missing' and results.missing_is_not_met then 0e0
        end as y
    from results
    inner join mean_baselines
        on
            results.standard = mean_baselines.standard
            and results.indicator = mean_baselines.indicator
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
