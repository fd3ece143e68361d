with

counts as (
    {{ protected('indicator_rates') }}
),

shown as (
    select
        counts.*,
        -- Where nobody at all is missing, saying so of a few people tells nothing about them.
        max(exact.n_missing) over whole_table = 0
        and {{ is_shown('max(exact.n_settled) over whole_table') }} as has_none_missing,
        case when counts.rate is not null then exact.against_target end as against_target,
        -- An estimate that equals one of the other two rates must tell no more than that does.
        case
            when exact.estimated_rate = exact.rate then counts.rate
            when exact.estimated_rate = exact.rate_if_missing_not_met
                then counts.rate_if_missing_not_met
            when counts.rate + counts.rate_if_missing_not_met is not null and not counts.is_coarse
                then {{ in_steps(
                    'exact.estimated_rate',
                    'least(5e-2, ' ~ mean_step('counts.n_settled', 5, '1e-2') ~ ')'
                ) }}
        end as estimated_rate,
        exact.rule,
        case when counts.rate is not null then exact.stands_out end as stands_out,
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
)

select
    standard,
    indicator,
    level,
    service,
    period,
    n_met,
    n_not_met,
    case when has_none_missing then 0 else n_missing end as n_missing,
    n_pending,
    n_in_rate,
    n_settled,
    {{ with_public_interval('rate', 'n_in_rate') }},
    rate_if_missing_not_met,
    {{ indicator_facts() }},
    status,
    status_code,
    {{ period_columns() }},
    against_target,
    is_coarse,
    estimated_rate,
    rule,
    stands_out
from shown
