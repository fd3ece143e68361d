{%- set charted = ['mean_change', 'recovery_rate', 'improvement_rate', 'paired_rate'] %}

with

months as (
    select * from {{ ref('monthly_outcomes') }}
    where month is not null
),

finished as (
    select * from {{ ref('standard_outcomes') }}
    where is_finished and ended_on is not null
),

unrated as (
    select distinct standard from {{ source('inputs', 'standard_measures') }}
    where reliable_change is null
),

scales as (select * from {{ ref('int_scales') }}),

-- As in standard_rates, which counts those without two scores as not recovered.
by_standard as (
    select
        coalesce(finished.service, '(no service)') as service,
        {{ month_of('finished.ended_on') }} as month,
        finished.standard,
        unrated.standard is null as is_rated,
        count(*) as n_finished,
        {%- for name, condition in {
            'n_eligible': 'coalesce(finished.was_case, true)',
            'n_paired': 'finished.is_paired',
            'n_recovered': 'finished.recovered',
            'n_reliably_recovered': 'finished.reliably_recovered',
            'n_improved': "finished.reliable_change = 'improved'",
        }.items() %}
        count(case when {{ condition }} then 1 end) as {{ name }}{% if not loop.last %},{% endif %}
        {%- endfor %}
    from finished
    left join unrated on finished.standard = unrated.standard
    group by
        finished.service, {{ month_of('finished.ended_on') }}, finished.standard, unrated.standard
),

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
        service,
        month,
        standard as instrument,
        'standard' as scale,
        '{{ measure }}' as measure,
        cast({{ total }} as double) as total,
        {{ n }} as n,
        0 as n_end_unknown
    from by_standard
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
