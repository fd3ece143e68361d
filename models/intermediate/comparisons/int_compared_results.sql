{{ config(materialized='view') }}

with

warned as (
    select distinct service from {{ ref('episode_warnings') }}
    where withholds_verdict
),

-- A standard's own rates rest on several measures. Their baseline is the mean severity on those.
severities as (
    select
        indicators.outcome,
        scores.person_id,
        scores.episode,
        avg({{ severity('scores.first_score', 'scales') }}) as severity
    from {{ ref('standard_scores') }} as scores
    inner join {{ ref('scales') }} as scales
        on scores.instrument = scales.instrument and scores.scale = scales.scale
    inner join {{ source('inputs', 'indicators') }} as indicators
        on scores.standard = indicators.standard and indicators.kind in {{ kinds_of_measures() }}
    group by indicators.outcome, scores.person_id, scores.episode
),

results as not materialized (
    select
        results.outcome,
        results.person_id,
        results.episode,
        results.service,
        results.status != 'pending' as is_counted,
        results.status != 'pending' and not results.is_provisional as is_settled,
        results.is_followed,
        results.is_switched,
        results.is_suspect,
        outcomes.figure is not null as is_of_scale,
        coalesce(results.baseline, severities.severity) as baseline,
        results.value + case when outcomes.is_share then 0 else coalesce(results.baseline, 0) end
            as y
    from {{ ref('outcome_results') }} as results
    inner join {{ ref('int_outcomes') }} as outcomes on results.outcome = outcomes.outcome
    left join severities
        on
            results.outcome = severities.outcome
            and results.person_id = severities.person_id
            and results.episode = severities.episode
    where outcomes.is_compared and results.reason_code != 'no_threshold'
),

mean_baselines as (
    select
        outcome,
        avg(baseline) as baseline
    from results
    group by outcome
)

select
    results.*,
    coalesce(results.baseline, mean_baselines.baseline, 0) as x,
    own_groups.grouped_by,
    own_groups.value,
    own_groups.month,
    own_groups.clinician,
    warned.service is not null as is_warned
from results
inner join mean_baselines on results.outcome = mean_baselines.outcome
inner join {{ ref('int_episode_groups') }} as own_groups
    on results.person_id = own_groups.person_id and results.episode = own_groups.episode
left join warned on coalesce(results.service, '(no service)') = warned.service
where own_groups.is_for_scales or not results.is_of_scale
