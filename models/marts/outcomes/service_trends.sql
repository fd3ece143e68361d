{%- set series = 'level, service, instrument, scale, measure, limits_from' %}
{%- set settled = 'partition by ' ~ series ~ ', is_in_limits order by month' %}

with

points as (select * from {{ ref('int_trend_points') }}),

clock as (select * from {{ ref('int_clock') }}),

restarts as (select * from {{ source('inputs', 'trend_restarts') }}),

phases as (
    select
        points.level,
        points.service,
        points.month,
        max({{ month_of('restarts.start') }}) as limits_from
    from points
    inner join restarts
        on
            points.month >= {{ month_of('restarts.start') }}
            and (restarts.service is null or points.service = restarts.service)
    group by points.level, points.service, points.month
),

dated as (
    select
        points.*,
        phases.limits_from,
        round(points.total / points.n, 9) as value,
        -- Someone last seen on the month's last day lapses only after more than the wait.
        points.is_unsettled or coalesce(
            date_diff('day', last_day(points.month), clock.as_of) <= nullif({{ wait_days() }}, 0),
            clock.as_of < last_day(points.month)
        ) as is_provisional
    from points
    cross join clock
    left join phases
        on
            points.level = phases.level
            and points.service is not distinct from phases.service
            and points.month = phases.month
),

sifted as (
    select
        *,
        not is_provisional and not is_run_in and not is_run_out
        and not is_switched and not is_suspect as is_in_limits
    from dated
),

centred as (
    select
        *,
        round(
            sum(case when is_in_limits then total end) over whole
            / sum(case when is_in_limits then n end) over whole,
            9
        ) as centre,
        count(case when is_in_limits then 1 end) over whole as months_in_limits,
        -- Without end dates, a second score itself moves an episode to a later month.
        measure = 'paired_rate' and sum(n_end_unknown) over whole > 0 as is_artefact
    from sifted
    window whole as (partition by {{ series }})
),

-- A month's standard error is a constant over the root of n. In Laney's limits it cancels.
moves as (
    select
        *,
        sign(value - centre) as side,
        coalesce(sign(value - lag(value) over ({{ settled }})), 0) as step,
        abs(
            (value - centre) * sqrt(n) - lag((value - centre) * sqrt(n)) over ({{ settled }})
        ) as moving_range
    from centred
),

limited as (
    select
        *,
        avg(case when is_in_limits then moving_range end) over (partition by {{ series }})
        / 1.128e0 / sqrt(n) as sigma
    from moves
),

-- First the month that completes each pattern.
completed as (
    select
        *,
        abs(value - centre) > 3 * sigma + 1e-9 as is_outside,
        case when abs(sum(step) over six) = 6 then step else 0 end as ends_trend,
        abs(sum(side) over seven) = 7 as ends_shift,
        abs(sum(side) over three) = 3
        and count(
            case
                when abs(value - centre) > 2 * sigma and abs(value - centre) <= 3 * sigma then 1
            end
        ) over three >= 2 as ends_three
    from limited
    window
        three as ({{ settled }} rows between 2 preceding and current row),
        six as ({{ settled }} rows between 5 preceding and current row),
        seven as ({{ settled }} rows between 6 preceding and current row)
),

-- Then every month of it.
judged as (
    select
        *,
        case
            when is_artefact or not is_in_limits then null
            when is_outside then 'outside_limits'
            when max(abs(ends_trend)) over next_seven = 1 then 'trend'
            when abs(value - centre) > 2 * sigma and bool_or(ends_three) over next_three
                then 'two_of_three'
            when bool_or(ends_shift) over next_seven then 'shift'
        end as pattern,
        measure != 'mean_change' and n < 10 as has_few_people,
        last_value(nullif(ends_trend, 0) ignore nulls) over next_seven as trend
    from completed
    window
        next_three as ({{ settled }} rows between current row and 2 following),
        next_seven as ({{ settled }} rows between current row and 6 following)
),

ruled as (
    select
        *,
        case when not has_few_people then pattern end as rule
    from judged
)

select
    level,
    service,
    month,
    instrument,
    scale,
    instrument || '.' || scale as scale_key,
    measure,
    n,
    value,
    centre,
    case
        when measure != 'mean_change' and centre < 3 * sigma then 0 else centre - 3 * sigma
    end as limit_low,
    case
        when measure != 'mean_change' and centre + 3 * sigma > 1 then 1 else centre + 3 * sigma
    end as limit_high,
    sigma,
    rule,
    case
        when rule is null then 'none'
        when
            (case when rule = 'trend' then trend else side end > 0) = is_higher_better
            then 'better'
        else 'worse'
    end as signal,
    is_provisional,
    months_in_limits,
    months_in_limits < 12 as has_provisional_limits,
    limits_from,
    {{ status_columns([
        ('is_provisional and is_unsettled and not is_by_start and n_end_unknown > 0', 'provisional',
            "'people who are still in treatment may be counted in this month'"),
        ('is_provisional', 'provisional', "'the month is not yet complete'"),
        ('is_artefact', 'needs_setting', "'not judged without end dates or episodes.lapse_days'"),
        ('is_run_in and is_by_start', 'run_in',
            "'not judged: the records of this month miss those who left early'"),
        ('is_run_in', 'run_in', "'not judged: the records are too new to hold long courses'"),
        ('is_run_out', 'run_out', "'not judged: nobody began lately, so no course was short'"),
        ('is_switched', 'measure_switched', "'not judged: clients moved to another instrument'"),
        ('is_suspect', 'suspect_forms', "'not judged: many last forms look not really filled in'"),
        ('months_in_limits < 2', 'few_months', "'limits need two complete months'"),
        ('has_few_people and pattern is not null', 'few_people', "'no signal under ten people'"),
        ('months_in_limits < 12', 'provisional_limits',
            "'the limits are provisional until there are twelve months'"),
    ]) }},
    is_in_limits and not is_artefact as is_judged,
    is_by_start,
    is_higher_better,
    sqrt(greatest(squares - total * total / n, 0) / nullif(n - 1, 0)) as sd,
    outcome,
    is_repeat
from ruled
