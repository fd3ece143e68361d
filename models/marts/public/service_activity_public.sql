{%- set counts = ['n_referred', 'n_open', 'n_ended', 'n_lapsed', 'n_unknown', 'n_waited'] -%}
{%- set in_treatment = ['n_in_treatment', 'n_in_treatment_at_end'] -%}

with

activity as (
    select
        *,
        n_ended + n_lapsed + n_unknown as n_over
    from {{ ref('service_activity') }}
    where period = 'all' or {{ may_show_periods() }}
),

rounded as (
    select
        {%- for n in counts + in_treatment + ['n_over'] %}
            {{ shown(n, place(period='period')) }} as shown_{{ n }},
        {%- endfor %}
        *
    from activity
)

select
    level,
    service,
    period,
    {%- for n in counts %}
        shown_{{ n }} as {{ n }},
    {%- endfor %}
    {%- for name, n, width in [('sessions', 'n_over', 8), ('days_to_first', 'n_waited', 30)] %}
        {{ in_steps('mean_' ~ name, '(' ~ mean_step('shown_' ~ n, width, '1e-1') ~ ')') }}
            as mean_{{ name }},
        case when {{ is_shown(n) }} then {{ rounded('median_' ~ name, 1) }} end
            as median_{{ name }},
    {%- endfor %}
    as_of,
    {{ period_columns() }},
    shown_n_in_treatment as n_in_treatment,
    shown_n_in_treatment_at_end as n_in_treatment_at_end
from rounded
