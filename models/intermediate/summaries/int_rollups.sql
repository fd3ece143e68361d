with

homes as (
    select distinct
        service,
        quarter
    from {{ ref('int_outcome_cells') }}
),

levels as (
    select 'overall' as level
    union all
    select 'service' as level
    where exists (
        select 1 from homes
        where homes.service is not null
    )
),

spans as (
    select 'all' as span
    union all
    select 'year' as span
    union all
    select 'quarter' as span
)

select
    homes.service as home_service,
    homes.quarter as home_quarter,
    levels.level,
    case
        when levels.level = 'service'
            then coalesce(homes.service, '(no service)')
    end as service,
    case spans.span
        when 'all' then 'all'
        when 'year' then left(homes.quarter, 4)
        else homes.quarter
    end as period
from homes
cross join levels
cross join spans
where homes.quarter is not null or spans.span = 'all'
