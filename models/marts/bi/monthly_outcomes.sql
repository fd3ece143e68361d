{%- set is_rated = 'sum(n_rated) over same_scale = sum(n_paired) over same_scale' %}
{%- set has_cutoff = 'sum(n_with_cutoff) over same_scale > 0' %}

with

changes as (select * from {{ ref('int_outcome_flags') }}),

cells as (
    select
        instrument,
        scale,
        service,
        {{ month_of('ended_on') }} as month,
        {{ outcome_counts() }}
    from changes
    where is_counted
    group by instrument, scale, service, {{ month_of('ended_on') }}
),

dated as (
    select
        cells.*,
        {{ is_stray_month('cells.month', 'clock') }} as is_stray
    from cells
    cross join {{ ref('int_clock') }} as clock
)

select
    coalesce(service, '(no service)') as service,
    month,
    instrument,
    scale,
    instrument || '.' || scale as scale_key,
    n_started as n_episodes,
    n_paired,
    {%- for name, condition in [
        ('n_cases', has_cutoff),
        ('n_improved', is_rated),
        ('n_deteriorated', is_rated),
        ('n_recovered', has_cutoff),
        ('n_reliably_recovered', is_rated ~ ' and ' ~ has_cutoff),
        ('n_all_cases', has_cutoff),
    ] %}
        case when {{ condition }} then {{ name }} end as {{ name }},
    {%- endfor %}
    case when n_paired > 0 or scale = 'joint' then sum_change else 0 end as sum_change,
    case when n_paired > 0 or scale = 'joint' then sum_baseline else 0 end as sum_baseline,
    n_end_unknown,
    is_stray
from dated
window same_scale as (partition by instrument, scale)
