{%- set here = place('instrument') -%}

with

findings as (
    select
        findings.*,
        case
            when findings.measure = 'mean_change' then {{ score_width('scales') }}
            else {{ min_cell() }}
        end as width,
        case when findings.measure = 'mean_change' then 1e-1 else 1e-2 end as finest
    from {{ ref('trend_findings') }} as findings
    left join {{ ref('scales') }} as scales
        on findings.instrument = scales.instrument and findings.scale = scales.scale
    where {{ may_show_periods('findings') }}
),

stepped as (
    select
        *,
        {%- for side in ['before', 'after'] %}
            {{ mean_step(nearest_five('n_' ~ side), 'width', 'finest') }}
                as {{ side }}_step{% if loop.first %},{% endif %}
        {%- endfor %}
    from findings
)

select
    level,
    service,
    instrument,
    scale,
    measure,
    direction,
    since,
    {{ in_steps('before', 'before_step') }} as before,
    {{ in_steps('after', 'after_step') }} as after,
    {{ in_steps('smallest_detectable', 'finest') }} as smallest_detectable,
    {{ shown('n_before', here) }} as n_before,
    {{ shown('n_after', here) }} as n_after,
    months_judged,
    status,
    status_code,
    outcome,
    is_repeat,
    stands_out,
    {{ in_steps('follow_up_before', '5e-2') }} as follow_up_before,
    {{ in_steps('follow_up_after', '5e-2') }} as follow_up_after
from stepped
