{%- set endings = ['completed', 'dropped_out', 'transferred', 'died', 'other'] -%}

with

times as (select * from {{ ref('int_retention_times') }}),

rollups as (
    select * from ({{ rollups_of('times') }}) as every_period
    where period is distinct from home_quarter
),

weeks as (select unnest(generate_series(0, 728, 7)) as day),

-- Every seventh day has a row, even if nobody left on it.
events as (
    select
        rollups.level,
        rollups.service,
        rollups.period,
        times.day,
        times.ending,
        times.n
    from times
    inner join rollups on {{ counts_towards('times', 'rollups') }}
    union all
    select distinct
        rollups.level,
        rollups.service,
        rollups.period,
        weeks.day,
        null as ending,
        0 as n
    from rollups
    cross join weeks
),

days as (
    select
        level,
        service,
        period,
        day,
        {%- for ending in endings %}
            sum(case when ending = '{{ ending }}' then n else 0 end) as n_{{ ending }},
        {%- endfor %}
        sum(case when ending is not null then n else 0 end) as n_left,
        sum(sum(n)) over (partition by level, service, period order by day desc) as n_at_risk
    from events
    group by level, service, period, day
),

-- Kaplan and Meier's product is the exponent of a sum of logarithms. Only on the last day can
-- everyone leave, and that day has no logarithm.
staying as (
    select
        *,
        max(n_at_risk) over so_far as n_started,
        exp(coalesce(sum(ln(nullif(1 - 1e0 * n_left / n_at_risk, 0))) over (
            partition by level, service, period order by day
            rows between unbounded preceding and 1 preceding
        ), 0)) as share_before,
        sum(1e0 * n_left / n_at_risk / nullif(n_at_risk - n_left, 0)) over so_far as greenwood_sum
    from days
    where n_at_risk > 0
    window so_far as (partition by level, service, period order by day)
),

shares as (
    select
        *,
        {%- for ending in endings %}
            sum(share_before * n_{{ ending }} / n_at_risk) over so_far as {{ ending }},
        {%- endfor %}
        share_before * (1 - 1e0 * n_left / n_at_risk) as in_treatment
    from staying
    window so_far as (partition by level, service, period order by day)
),

with_margins as (
    select
        *,
        case
            when in_treatment > 0 and in_treatment < 1
                then 1.959963984540054e0 * sqrt(greenwood_sum) / -ln(in_treatment)
        end as log_log_margin
    from shares
    where day % 7 = 0 and day <= 728
)

select
    level,
    service,
    period,
    n_started,
    day,
    n_at_risk,
    in_treatment,
    power(in_treatment, exp(log_log_margin)) as in_treatment_low,
    power(in_treatment, exp(-log_log_margin)) as in_treatment_high,
    {{ endings | join(', ') }},
    {{ period_columns() }}
from with_margins
