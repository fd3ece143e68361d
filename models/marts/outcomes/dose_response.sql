with

episodes as (select * from {{ ref('episodes') }}),

rollups as (
    select distinct
        home_service,
        level,
        service
    from {{ ref('int_rollups') }}
),

by_sessions as (
    select
        results.outcome,
        results.service,
        episodes.n_sessions,
        episodes.sessions is null as is_unrecorded,
        {{ result_sums() }}
    from {{ ref('outcome_results') }} as results
    inner join episodes on results.episode_id = episodes.episode_id
    where
        results.status != 'pending'
        and (episodes.sessions is not null or episodes.last_date is not null)
    group by results.outcome, results.service, episodes.n_sessions, episodes.sessions is null
),

cells as (
    {{ counts_by_scale('by_sessions', {
        'service': 'sums.service',
        'n_sessions': 'sums.n_sessions',
        'is_unrecorded': 'sums.is_unrecorded',
    }) }}
),

totals as (
    select
        rollups.level,
        rollups.service,
        cells.instrument,
        cells.scale,
        cells.n_sessions,
        bool_or(cells.is_unrecorded) as has_unrecorded,
        {{ outcome_totals() }}
    from cells
    inner join rollups on cells.service is not distinct from rollups.home_service
    group by rollups.level, rollups.service, cells.instrument, cells.scale, cells.n_sessions
)

select
    level,
    service,
    instrument,
    scale,
    n_sessions,
    n_started as n_episodes,
    n_paired,
    n_cases,
    n_improved,
    n_recovered,
    {{ rate('improvement_rate', 'n_improved', 'n_paired') }},
    {{ rate('recovery_rate', 'n_recovered', 'n_cases') }},
    mean_baseline,
    mean_change,
    mean_change - change_margin as mean_change_low,
    mean_change + change_margin as mean_change_high,
    case
        when n_paired = 0 then 'nobody has a second score'
        when has_unrecorded then 'sessions are counted from the days with an assessment'
        else 'ok'
    end as status
from totals
