with

changes as (select * from {{ ref('int_outcome_flags') }}),

episodes as (select * from {{ ref('episodes') }}),

rollups as (
    select * from {{ ref('int_rollups') }}
    where period = 'all'
),

cells as (
    select
        changes.*,
        episodes.n_sessions,
        episodes.sessions
    from changes
    inner join episodes on changes.episode_id = episodes.episode_id
    where changes.is_counted and (episodes.sessions is not null or episodes.last_date is not null)
),

totals as (
    select
        rollups.level,
        rollups.service,
        cells.instrument,
        cells.scale,
        cells.n_sessions,
        count(*) - count(cells.sessions) as n_unrecorded,
        {{ outcome_totals() }}
    from cells
    inner join rollups on {{ counts_towards('cells', 'rollups') }}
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
        when n_unrecorded > 0 then 'sessions are counted from the days with an assessment'
        else 'ok'
    end as status
from totals
