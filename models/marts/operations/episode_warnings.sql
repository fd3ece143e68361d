with

episodes as (
    select * from {{ ref('episodes') }}
    where last_date is not null
),

clock as (select * from {{ ref('int_clock') }}),

repeated as (
    select
        *,
        coalesce(service, '(no service)') as home
    from episodes
    where last_date > first_date
),

usual as (
    select
        repeated.home,
        -- Where most clients are new, their courses so far would make the usual one look short.
        greatest(
            median(date_diff('day', repeated.first_date, repeated.last_date)),
            max(lengths.usual_days)
        ) as length_days,
        greatest(90, ceil(3 * max(lengths.usual_gap_days))) as gap_days,
        max(lengths.silence_days) as lapse_days
    from repeated
    inner join {{ ref('int_course_lengths') }} as lengths on repeated.home = lengths.service
    group by repeated.home
),

in_time as (
    select
        usual.home as service,
        usual.gap_days,
        usual.lapse_days,
        count(*) as n_of,
        count(case
            when not repeated.is_declared and repeated.longest_gap_days > usual.gap_days then 1
        end) as n_with_gap,
        -- Followed up, but begun too lately to have had a course of the usual length.
        count(case
            when
                repeated.state = 'unknown'
                and date_diff('day', repeated.first_date, clock.as_of) < usual.length_days
                then 1
        end) as n_recent
    from repeated
    inner join usual on repeated.home = usual.home
    cross join clock
    group by usual.home, usual.gap_days, usual.lapse_days
),

stays as (
    select
        first_service as service,
        first_service != last_service as has_moved
    from episodes
    union all
    select
        last_service as service,
        true as has_moved
    from episodes
    where first_service != last_service
),

signs as (
    select
        service,
        'long_gaps' as issue,
        'gap_days' as setting,
        cast(cast(gap_days as bigint) as varchar) as proposed,
        n_with_gap as n,
        n_of
    from in_time
    where {{ option('gap_days') }} is null and n_with_gap >= 0.05 * n_of
    union all
    select
        service,
        'many_recent_starters' as issue,
        'lapse_days' as setting,
        cast(cast(lapse_days as bigint) as varchar) as proposed,
        n_recent as n,
        n_of
    from in_time
    where n_recent >= 0.2 * n_of
    union all
    select
        service,
        'moves_between_services' as issue,
        'credit' as setting,
        'last' as proposed,
        count(case when has_moved then 1 end) as n,
        count(*) as n_of
    from stays
    where {{ option('credit') }} is null
    group by service
    having count(case when has_moved then 1 end) >= 0.05 * count(*)
    union all
    select
        service,
        issue,
        'entry_days' as setting,
        cast(proposed as varchar) as proposed,
        n,
        n_of
    from {{ ref('int_late_endings') }}
    where proposed > coalesce({{ option('entry_days') }}, 0)
)

select
    service,
    issue,
    'episodes.' || setting as setting,
    proposed,
    n,
    n_of,
    setting != 'entry_days' as withholds_verdict
from signs
where n >= 3
