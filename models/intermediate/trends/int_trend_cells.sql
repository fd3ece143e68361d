{%- set charted = ['mean_change', 'recovery_rate', 'improvement_rate', 'paired_rate'] %}

{{ config(materialized='view') }}

with

doubts as (
    select
        instrument,
        scale,
        coalesce(service, '(no service)') as service,
        {{ month_of('ended_on') }} as month,
        sum(sum_change_squared) as squares,
        sum(case when may_go_on then n_paired else 0 end) > 0 as is_unsettled,
        sum(case when is_switched then n_started else 0 end) >= 0.1 * sum(n_started) as is_switched,
        min(baseline_date) as first_scored_on,
        max(baseline_date) as last_scored_on
    from {{ ref('int_outcome_doubts') }}
    group by instrument, scale, service, {{ month_of('ended_on') }}
),

spans as (
    select
        *,
        min(first_scored_on) over same_chart as first_began_on,
        max(last_scored_on) over same_chart as last_began_on
    from doubts
    window same_chart as (partition by instrument, scale, service)
),

months as (
    select
        months.*,
        doubts.squares,
        doubts.is_unsettled,
        doubts.is_switched,
        doubts.first_began_on,
        doubts.last_began_on
    from {{ ref('monthly_outcomes') }} as months
    inner join spans as doubts
        on
            months.instrument = doubts.instrument
            and months.scale = doubts.scale
            and months.service = doubts.service
            and months.month = doubts.month
),

finished as (
    select * from {{ ref('int_standard_flags') }}
    where n_finished = 1 and ended_on is not null
),

results as (
    select
        standard,
        indicator,
        coalesce(service, '(no service)') as service,
        {{ month_of('date') }} as month,
        count(case when status = 'met' then 1 end) as n_met,
        count(case when status in ('met', 'not_met') then 1 end) as n_judged,
        count(case when status = 'missing' and reason_code != 'no_threshold' then 1 end)
            as n_missing,
        count(case when status = 'pending' then 1 end) as n_pending
    from {{ ref('indicator_episodes') }}
    where status != 'left_out' and date is not null
    group by standard, indicator, service, {{ month_of('date') }}
)

{% call(metric, is_last) each_metric() %}
{%- if metric[0] in charted %}
    select
        service,
        month,
        instrument,
        scale,
        '{{ metric[0] }}' as measure,
        cast({{ metric[2] }} as double) as total,
        {{ 'squares' if metric[0] == 'mean_change' else metric[2] }} as squares,
        {{ metric[3] }} as n,
        n_end_unknown,
        false as is_by_start,
        is_unsettled,
        is_switched,
        first_began_on,
        last_began_on
    from months
    union all
{%- endif %}
{%- endcall %}
{%- for measure, total, n, condition in [
    ('paired_rate', 'n_paired', 'n_finished', 'true'),
    ('recovery_rate', 'n_recovered', 'n_eligible', 'true'),
    ('reliable_recovery_rate', 'n_reliably_recovered', 'n_eligible', 'is_rated'),
    ('improvement_rate', 'n_improved', 'n_finished', 'is_rated'),
] %}
select
    coalesce(service, '(no service)') as service,
    {{ month_of('ended_on') }} as month,
    standard as instrument,
    'standard' as scale,
    '{{ measure }}' as measure,
    sum({{ total }}) as total,
    sum({{ total }}) as squares,
    sum({{ n }}) as n,
    0 as n_end_unknown,
    false as is_by_start,
    false as is_unsettled,
    false as is_switched,
    null as first_began_on,
    null as last_began_on
from finished
where {{ condition }}
group by service, {{ month_of('ended_on') }}, standard
union all
{%- endfor %}
select
    results.service,
    results.month,
    results.standard as instrument,
    results.indicator as scale,
    'rate' as measure,
    results.n_met as total,
    results.n_met as squares,
    results.n_judged + case when indicators.missing_is_not_met then results.n_missing else 0 end
        as n,
    0 as n_end_unknown,
    indicators.is_by_start,
    -- Someone who has gone silent counts as staying until they lapse.
    results.n_pending > 0 or coalesce(
        indicators.kind = 'stayed_days'
        and date_diff('day', last_day(results.month), clock.as_of)
        <= indicators.days + {{ option('lapse_days') }},
        false
    ) as is_unsettled,
    false as is_switched,
    null as first_began_on,
    null as last_began_on
from results
cross join {{ ref('int_clock') }} as clock
inner join {{ source('inputs', 'indicators') }} as indicators
    on results.standard = indicators.standard and results.indicator = indicators.indicator
