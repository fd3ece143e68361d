{%- set is_rated = 'sum(n_rated) over same_scale = sum(n_paired) over same_scale' %}
{%- set has_cutoff = 'sum(n_with_cutoff) over same_scale > 0' %}

with

by_month as (
    select
        cells.*,
        services.service as usual_spelling
    from {{ ref('int_result_cells') }} as cells
    inner join {{ ref('dim_service') }} as services
        on lower(coalesce(cells.service, '(no service)')) = lower(services.service)
),

cells as (
    {{ counts_by_scale('by_month', {'service': 'sums.usual_spelling', 'month': 'sums.month'}) }}
),

dated as (
    select
        cells.*,
        {{ is_stray_month('cells.month', 'clock') }} as is_stray
    from cells
    cross join {{ ref('int_clock') }} as clock
    where cells.n_started > 0
)

select
    service,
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
