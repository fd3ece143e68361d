{%- set figures = [
    ('value', 'k', 'n', place('instrument', '(' ~ quarter_of('month') ~ ')')),
    ('centre', 'k_all', 'n_all', place('instrument')),
] -%}

with

trends as (
    select
        *,
        sum(case when is_judged or status_code = 'needs_setting' then n end) over (
            partition by level, service, instrument, scale, measure, limits_from
        ) as n_all
    from {{ ref('service_trends') }}
),

scales as (select * from {{ ref('scales') }}),

-- If every shown service's month is at one end of its rounding, the total could pin the rest.
exposed as (
    select
        month,
        instrument,
        scale,
        measure
    from trends
    where level = 'service'
    group by month, instrument, scale, measure
    having
        min(n) <= {{ min_cell() }}
        and sum(n) % 5 in (2, 3)
        and min(case when {{ is_shown('n') }} then n % 5 end) in (2, 3)
        and count(distinct case when {{ is_shown('n') }} then n % 5 end) = 1
),

counted as (
    select
        trends.*,
        exposed.month is not null as is_exposed,
        cast(round(trends.value * trends.n) as bigint) as k,
        cast(round(trends.centre * trends.n_all) as bigint) as k_all,
        {{ score_width('scales') }} as width
    from trends
    left join scales on trends.instrument = scales.instrument and trends.scale = scales.scale
    left join exposed
        on
            trends.level = 'overall'
            and trends.month = exposed.month
            and trends.instrument = exposed.instrument
            and trends.scale = exposed.scale
            and trends.measure = exposed.measure
    where {{ is_shown('trends.n') }} and {{ may_show_periods('trends') }}
),

-- Those who fell short of an indicator are a count of its own, which an exact rate would tell.
rounded as (
    select
        {%- for name, k, n, here in figures %}
            {{ shown(k, here) }} as shown_{{ k }},
            {%- set is_exposed = 'is_exposed' if name == 'value' else 'false' %}
            case when {{ is_exposed }} then {{ coarsely(n) }} else {{ shown(n, here) }} end
                as shown_{{ n }},
            not {{ is_exposed }}
            and not {{ is_guarded('tight', n, here) }}
            and not {{ is_guarded('tight', k, here) }}
            and (measure != 'rate' or not {{ is_any_small([n ~ ' - ' ~ k]) }})
                as {{ name }}_is_safe,
        {%- endfor %}
        *
    from counted
),

stepped as (
    select
        *,
        shown_n as n_persons,
        {%- for name, k, n, here in figures %}
            case
                when measure = 'mean_change'
                    then {{ in_steps(name, '(' ~ mean_step('shown_' ~ n, 'width', '1e-1') ~ ')') }}
                else {{ public_rate('shown_' ~ k, 'shown_' ~ n, k, n, name ~ '_is_safe') }}
            end as shown_{{ name }},
        {%- endfor %}
        -- From the rounded count, since the limits' exact width would give the true one.
        3 * case
            when measure = 'mean_change' then {{ rounded('sigma * sqrt(n)', 1) }}
            else {{ rounded('sigma * sqrt(n)', 2) }}
        end / sqrt(shown_n) as reach
    from rounded
    where shown_n is not null
)

select
    level,
    service,
    month,
    instrument,
    scale,
    scale_key,
    measure,
    n_persons,
    shown_value as value,
    shown_centre as centre,
    case
        when measure != 'mean_change' and shown_centre < reach then 0
        else {{ rounded('shown_centre - reach', 2) }}
    end as limit_low,
    case
        when measure != 'mean_change' and shown_centre + reach > 1 then 1
        else {{ rounded('shown_centre + reach', 2) }}
    end as limit_high,
    rule,
    signal,
    is_provisional,
    months_in_limits,
    has_provisional_limits,
    limits_from,
    case when shown_value is null then 'small counts are hidden' else status end as status,
    status_code,
    is_judged,
    is_by_start,
    not value_is_safe as is_coarse,
    outcome,
    is_repeat
from stepped
