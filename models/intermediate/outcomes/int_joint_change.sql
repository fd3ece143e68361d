{{ config(materialized='view') }}

with

changes as (select * from {{ ref('int_scale_change') }}),

members as (select * from {{ source('inputs', 'joint_members') }}),

together as (
    select
        members.name,
        changes.episode_id,
        max(changes.person_id) as person_id,
        max(changes.episode) as episode,
        max(changes.service) as service,
        max(changes.arm) as arm,
        min(changes.n_scored) as n_scored,
        min(changes.baseline_date) as baseline_date,
        max(changes.period_date) as period_date,
        bool_or(changes.was_case) as any_was_case,
        bool_or(changes.is_case) as any_is_case,
        bool_or(changes.reliable_change = 'improved') as any_improved,
        bool_or(changes.reliable_change = 'deteriorated') as any_deteriorated,
        count(*) = max(members.n_members) as has_all,
        count(changes.change) = max(members.n_members) as is_paired,
        count(changes.reliable_change) = max(members.n_members) as is_rated
    from changes
    inner join members
        on
            changes.instrument = members.instrument
            and changes.scale = members.scale
    group by members.name, changes.episode_id
)

select
    name,
    episode_id,
    person_id,
    episode,
    service,
    arm,
    baseline_date,
    period_date,
    case when has_all then n_scored else 1 end as n_scored,
    case when is_paired then period_date end as last_date,
    case when has_all or any_was_case then any_was_case end as was_case,
    case when is_paired then any_is_case end as is_case,
    case
        when not is_rated then null
        when any_improved and not any_deteriorated then 'improved'
        when any_deteriorated and not any_improved then 'deteriorated'
        else 'unchanged'
    end as reliable_change
from together
