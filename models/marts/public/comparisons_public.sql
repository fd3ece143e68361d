{%- set here = place('instrument', service="case when kind = 'service' then value end") -%}
{%- set width -%}
    case when exact.is_indicator then {{ min_cell() }} else {{ score_width('scales') }} end
{%- endset -%}
{%- set others = 'sum(exact.n) over (partition by exact.outcome, exact.grouped_by) - exact.n' -%}
{%- set finest = 'case when exact.is_indicator then 1e-2 else 1e-1 end' %}

with

-- A difference is given only with a verdict, which needs enough people on both sides of it.
stepped as (
    select
        exact.*,
        exact.ci_high - exact.difference as margin,
        case when exact.signal is not null then exact.gap end as shown_gap,
        exact.gap_high - exact.gap as gap_margin,
        case
            when exact.signal is not null
                then {{ mean_step(nearest_five('exact.n'), width, finest) }}
        end as step,
        -- The gap also tells of the others, who may be the fewer.
        {{ mean_step(nearest_five('least(exact.n, ' ~ others ~ ')'), width, finest) }} as gap_step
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
    has_control,
    case
        when
            kind = 'group' and not (
                is_indicator and {{ is_any_small(['round(n * mean)', 'round(n - n * mean)']) }}
            )
            then {{ in_steps('mean') }}
    end as mean,
    {{ in_steps('shown_gap', 'gap_step') }} as gap,
    {%- for end, side in {'low': '-', 'high': '+'}.items() %}
        {{ in_steps('shown_gap', 'gap_step') }}
        {{ side }} {{ margin_in_steps('gap_margin', 'gap_step') }} as gap_{{ end }},
    {%- endfor %}
    case when step is not null then ci_low > 0 or ci_high < 0 end as is_clear
from stepped
