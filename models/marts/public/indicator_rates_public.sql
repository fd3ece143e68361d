{%- set rates = [('rate', 'n_in_rate'), ('rate_if_missing_not_met', 'n_settled')] -%}

with

counts as (
    {{ protected('indicator_rates') }}
),

-- Under 200 people, a rate near 100% would tell how few fell short, or how few are missing.
shown as (
    select
        counts.standard,
        counts.indicator,
        counts.level,
        counts.service,
        counts.period,
        counts.n_met,
        counts.n_not_met,
        -- Where nobody at all is missing, saying so of a few people tells nothing about them.
        case
            when
                max(exact.n_missing) over whole_table = 0
                and {{ is_shown('max(exact.n_settled) over whole_table') }}
                then 0
            else counts.n_missing
        end as n_missing,
        counts.n_pending,
        {%- for name, total in rates %}
            counts.{{ total }} as own_{{ total }},
            case
                when
                    counts.{{ total }} >= 200
                    or not {{ is_any_small(['exact.' ~ total ~ ' - exact.n_met']) }}
                    then counts.{{ name }}
            end as own_{{ name }},
        {%- endfor %}
        {{ indicator_facts('exact.') }},
        {{ status_columns([(
            "counts.has_hidden and exact.status_code = 'ok'",
            'small_counts_hidden', "'small counts are hidden'"
        )], otherwise='exact') }}
    from counts
    inner join {{ ref('indicator_rates') }} as exact
        on
            counts.standard = exact.standard
            and counts.indicator = exact.indicator
            and counts.period = exact.period
            and counts.service is not distinct from exact.service
    window whole_table as (partition by exact.standard, exact.indicator)
),

-- A total may be hidden while its parts are shown. Their sum tells no more than they do, and from
-- 100 people on it gives the rate to within 2 points.
summed as (
    select
        *,
        coalesce(
            own_n_in_rate,
            n_met + n_not_met + case when missing_is_not_met then n_missing else 0 end
        ) as n_in_rate,
        coalesce(own_n_settled, n_met + n_not_met + n_missing) as n_settled
    from shown
),

rated as (
    select
        {%- for name, total in rates %}
            case
                when own_{{ total }} is not null or status_code = 'no_threshold' then own_{{ name }}
                when {{ total }} >= 100 then 1e0 * n_met / {{ total }}
            end as {{ name }},
        {%- endfor %}
        *
    from summed
)

select
    standard,
    indicator,
    level,
    service,
    period,
    n_met,
    n_not_met,
    n_missing,
    n_pending,
    n_in_rate,
    n_settled,
    {{ with_public_interval('rate', 'n_in_rate') }},
    rate_if_missing_not_met,
    {{ indicator_facts() }},
    status,
    status_code,
    {{ period_columns() }}
from rated
