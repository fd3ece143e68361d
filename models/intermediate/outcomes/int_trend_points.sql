{%- set charted = ['mean_change', 'recovery_rate', 'improvement_rate', 'paired_rate'] %}

with

months as (
    select * from {{ ref('monthly_outcomes') }}
    where month is not null
),

finished as (
    select * from {{ ref('int_standard_flags') }}
    where n_finished = 1 and ended_on is not null
),

scales as (select * from {{ ref('int_scales') }}),

cells as (
    {%- call(metric, is_last) each_metric() %}
    {%- if metric[0] in charted %}
        select
            service,
            month,
            instrument,
            scale,
            '{{ metric[0] }}' as measure,
            cast({{ metric[2] }} as double) as total,
            {{ metric[3] }} as n,
            n_end_unknown
        from months
        union all
    {%- endif %}
    {%- endcall %}
    {%- for measure, total, n, condition in [
        ('paired_rate', 'n_paired', 'n_finished', 'true'),
        ('recovery_rate', 'n_recovered', 'n_eligible', 'true'),
        ('reliable_recovery_rate', 'n_reliably_recovered', 'n_eligible', 'is_rated'),
        ('improvement_rate', 'n_improved', 'n_finished', 'is_rated'),
    ] %}
    select
        coalesce(service, '(no service)') as service,
        {{ month_of('ended_on') }} as month,
        standard as instrument,
        'standard' as scale,
        '{{ measure }}' as measure,
        cast({{ total }} as double) as total,
        {{ n }} as n,
        0 as n_end_unknown
    from finished
    where {{ condition }}
    {{ 'union all' if not loop.last }}
    {%- endfor %}
),

levels as (
    select 'overall' as level
    union all
    select 'service' as level
    where exists (
        select 1 from months
        where months.service != '(no service)'
    )
),

placed as (
    select
        cells.*,
        levels.level,
        case when levels.level = 'service' then cells.service end as own_service
    from cells
    cross join levels
    cross join {{ ref('int_clock') }} as clock
    where
        cells.n > 0
        and cells.total is not null
        and not {{ is_stray_month('cells.month', 'clock') }}
)

select
    placed.level,
    placed.own_service as service,
    placed.month,
    placed.instrument,
    placed.scale,
    placed.measure,
    placed.measure != 'mean_change' or max(scales.higher_is) = 'better' as is_higher_better,
    sum(placed.n_end_unknown) as n_end_unknown,
    sum(placed.total) as total,
    cast(sum(placed.n) as bigint) as n
from placed
left join scales on placed.instrument = scales.instrument and placed.scale = scales.scale
group by
    placed.level, placed.own_service, placed.month, placed.instrument, placed.scale, placed.measure
