{%- set here = place('instrument', service="case when kind = 'service' then value end") -%}
{%- set width -%}
    case when exact.is_indicator then {{ min_cell() }} else {{ score_width('scales') }} end
{%- endset -%}
{%- set finest = 'case when exact.is_indicator then 1e-2 else 1e-1 end' %}

with

-- A difference is given only with a verdict, which needs enough people on both sides of it.
stepped as (
    select
        exact.*,
        exact.ci_high - exact.difference as margin,
        case
            when exact.signal is not null
                then {{ mean_step(nearest_five('exact.n'), width, finest) }}
        end as step
    from {{ ref('comparisons') }} as exact
    left join {{ ref('scales') }} as scales
        on exact.instrument = scales.instrument and exact.scale = scales.scale
    where exact.kind = 'initiative' or (exact.kind != 'staff' and {{ is_shown('exact.n') }})
)

select
    outcome,
    grouped_by,
    value,
    {{ shown('n', here) }} as n,
    {{ in_steps('difference') }} as difference,
    {{ stepped_interval('difference', 'margin', 'ci') }},
    signal,
    regexp_replace(status, '[0-9]+ with no value', 'those with no value', 'g') as status,
    status_code,
    instrument,
    scale,
    is_indicator,
    kind,
    has_control
from stepped
