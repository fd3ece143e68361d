with

counts as (select * from {{ ref('int_exact_counts') }}),

-- A count is part of the same count for all services, and of that for the next longer period.
wanted as (
    select
        count_id,
        subject,
        figure,
        'services' as summed_over,
        null as service,
        period
    from counts
    where service is not null
    union all
    select
        count_id,
        subject,
        figure,
        'periods' as summed_over,
        service,
        case when period_type = 'quarter' then {{ year_of('period') }} else 'all' end as period
    from counts
    where period_type != 'all'
)

select
    wanted.count_id,
    wanted.summed_over,
    counts.count_id as whole_id
from wanted
inner join counts on {{ is_same_row('wanted', 'counts') }} and wanted.figure = counts.figure
