with

episodes as (select * from {{ ref('episodes') }}),

clock as (select * from {{ ref('int_clock') }}),

-- With no end on record, someone is taken to have been in treatment until they were last seen.
stays as (
    select
        episodes.service,
        episodes.started_on,
        case
            when episodes.state = 'unknown' then greatest(episodes.started_on, episodes.last_date)
            when episodes.ended_on <= clock.as_of
                then greatest(episodes.started_on, episodes.ended_on)
        end as left_on
    from episodes
    cross join clock
    where episodes.started_on <= clock.as_of and not episodes.has_doubtful_dates
),

stamps as (
    select unnest(generate_series({{ month_of('first_day') }}, as_of, interval 1 month)) as stamp
    from clock
    where first_day <= as_of
),

-- Each counts in its own period: the referral, the first assessment and the end.
events as (
    select
        service,
        {{ quarter_of('referral_date') }} as quarter,
        'referred' as event,
        cast(null as bigint) as amount
    from episodes
    where referral_date is not null
    union all
    select
        service,
        {{ quarter_of('first_date') }} as quarter,
        'waited' as event,
        days_to_first as amount
    from episodes
    where days_to_first is not null
    union all
    select
        service,
        quarter,
        case when is_counted or state = 'open' then state else 'in_doubt' end as event,
        case when is_counted then n_sessions end as amount
    from episodes
    {%- for event, day in {'started': 'started_on', 'left': 'left_on'}.items() %}
        union all
        select
            service,
            {{ quarter_of(day) }} as quarter,
            '{{ event }}' as event,
            null as amount
        from stays
        where {{ day }} is not null
    {%- endfor %}
),

cells as (
    select
        service,
        quarter,
        event,
        amount,
        count(*) as n
    from events
    group by service, quarter, event, amount
    union all
    -- People can be in treatment through a quarter in which nothing else happens.
    select distinct
        services.service,
        {{ quarter_of('stamps.stamp') }} as quarter,
        'none' as event,
        null as amount,
        0 as n
    from (select distinct service from stays) as services
    cross join stamps
),

rollups as (
    {{ rollups_of('cells') }}
),

tallies as (
    select
        rollups.level,
        rollups.service,
        rollups.period,
        cells.event,
        cells.amount,
        cells.event = 'waited' as is_wait,
        sum(cells.n) as n
    from cells
    inner join rollups on {{ counts_towards('cells', 'rollups') }}
    group by rollups.level, rollups.service, rollups.period, cells.event, cells.amount
),

{%- set alike = 'partition by level, service, period, is_wait, amount is null' %}

ranked as (
    select
        *,
        2 * sum(n) over ({{ alike }} order by amount) - sum(n) over ({{ alike }}) as past_middle
    from tallies
),

{%- set counts = ['referred', 'open', 'ended', 'lapsed', 'unknown', 'in_doubt', 'waited'] %}

totals as (
    select
        level,
        service,
        period,
        {%- for event in counts + ['started', 'left'] %}
            sum(case when event = '{{ event }}' then n else 0 end) as n_{{ event }},
        {%- endfor %}
        {%- for name, kind in [('sessions', 'not is_wait'), ('days_to_first', 'is_wait')] %}
            1e0 * sum(case when {{ kind }} then n * amount end)
            / sum(case when {{ kind }} and amount is not null then n end) as mean_{{ name }},
            (
                min(case when {{ kind }} and past_middle >= 0 then amount end)
                + min(case when {{ kind }} and past_middle > 0 then amount end)
            ) / 2e0 as median_{{ name }},
        {%- endfor %}
        sum(n) as n_events,
        {{ period_columns() }}
    from ranked
    group by level, service, period
),

carried as (
    select
        *,
        sum(n_started - n_left) over (partition by level, service, period_type order by period)
            as n_staying,
        sum(n_started) over (partition by level, service) > 0 as has_starts
    from totals
)

select
    level,
    service,
    period,
    {%- for event in counts %}
        n_{{ event }},
    {%- endfor %}
    mean_sessions,
    median_sessions,
    mean_days_to_first,
    median_days_to_first,
    (select max(clock.as_of) from clock) as as_of,
    period_type,
    period_start,
    case when has_starts then n_staying + n_left end as n_in_treatment,
    case when has_starts and n_unknown = 0 then n_staying end as n_in_treatment_at_end
from carried
where n_events > 0 or n_staying > 0
