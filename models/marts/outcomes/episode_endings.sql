with

endings as (
    select
        service,
        quarter,
        case
            when state = 'lapsed' then '(lapsed)'
            when status = 'ended_by_death' then '(died)'
            else coalesce(end_reason, '(not recorded)')
        end as end_reason
    from {{ ref('episodes') }}
    where is_counted and state != 'unknown'
),

rollups as (
    {{ rollups_of('endings') }}
),

totals as (
    {{ rolled_up('endings', 'rollups', 'end_reason') }}
)

select
    level,
    service,
    period,
    end_reason,
    n_persons as n_episodes,
    1e0 * n_persons / sum(n_persons) over (partition by level, service, period) as share,
    {{ period_columns() }}
from totals
