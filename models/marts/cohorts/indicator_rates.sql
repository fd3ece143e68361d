{%- set counts = ['n_met', 'n_not_met', 'n_missing', 'n_pending'] -%}

with

indicators as (select * from {{ source('inputs', 'indicators') }}),

cells as (
    select * from {{ ref('int_result_cells') }}
    where outcome in (select indicators.outcome from indicators)
),

rollups as (
    {{ rollups_of('cells') }}
),

sums as (
    select
        cells.outcome,
        rollups.level,
        rollups.service,
        rollups.period,
        cast(sum(cells.total) as bigint) as n_met,
        cast(sum(cells.n_counted - cells.total) as bigint) as n_not_met,
        sum(cells.n_missing) as n_missing,
        sum(cells.n_pending) as n_pending,
        sum(cells.n) as n_valued,
        sum(cells.estimated_total) / nullif(sum(cells.n_estimated), 0) as estimated_rate,
        sum(cells.n_no_threshold) > 0 as has_no_threshold
    from cells
    inner join rollups on {{ counts_towards('cells', 'rollups') }}
    group by cells.outcome, rollups.level, rollups.service, rollups.period
),

rated as (
    select
        sums.*,
        indicators.standard,
        indicators.indicator,
        indicators.rule,
        {{ indicator_facts('indicators.') }},
        case when not sums.has_no_threshold then sums.n_valued end as n_in_rate,
        case when not sums.has_no_threshold then sums.n_met + sums.n_not_met + sums.n_missing end
            as n_settled
    from sums
    inner join indicators on sums.outcome = indicators.outcome
),

judged as (
    select
        *,
        case
            when 1e0 * n_met / nullif(n_in_rate, 0) >= target and estimated_rate >= target - 1e-9
                then 'met'
            when
                {{ wilson('n_met', 'n_in_rate', '+') }} < target
                and (missing_is_not_met or estimated_rate < target)
                then 'clearly_short'
            when n_in_rate > 0 and target is not null then 'short'
        end as against_target,
        (target * n_in_rate - n_met) / nullif(sqrt(n_in_rate * target * (1 - target)), 0) as z,
        count(target) over (partition by level, period) as n_with_a_target
    from rated
)

select
    standard,
    indicator,
    level,
    service,
    period,
    {{ counts | join(', ') }},
    n_in_rate,
    n_settled,
    {{ rate('rate', 'n_met', 'n_in_rate') }},
    1e0 * n_met / nullif(n_settled, 0) as rate_if_missing_not_met,
    {{ indicator_facts() }},
    {{ status_columns([
        ('has_no_threshold', 'no_threshold', "'no threshold for reliable change'"),
        ('n_settled = 0', 'all_pending', "'it is too soon to tell for anyone'"),
        ('n_in_rate = 0', 'all_missing', "'nobody has what is needed to judge it'"),
    ]) }},
    {{ period_columns() }},
    against_target,
    estimated_rate,
    rule,
    -- The normal density over z is a close upper bound on the chance of so large a shortfall.
    against_target = 'clearly_short'
    and coalesce(exp(-z * z / 2) / nullif(2.506628 * z, 0) < 0.03 / n_with_a_target, true)
        as stands_out
from judged
