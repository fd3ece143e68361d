with

episodes as not materialized (
    select
        *,
        coalesce(service, '(no service)') as home
    from {{ ref('episodes') }}
    where started_on is not null and not has_doubtful_dates
),

-- Each row is the least time for which an ending has gone unrecorded, or may have.
delays as (
    select
        episodes.home as service,
        'endings_arrive_late' as issue,
        max(date_diff('day', episodes.end_date, seen.seen_open_on)) as days,
        14 as usual_days
    from episodes
    inner join {{ source('inputs', 'seen_open') }} as seen on episodes.person_id = seen.person_id
    where
        seen.began_on between coalesce(episodes.referral_date, episodes.started_on)
        and episodes.end_date
    group by episodes.home, episodes.person_id, episodes.episode
    union all
    select
        episodes.home as service,
        'open_but_long_silent' as issue,
        date_diff('day', episodes.last_active_on, clock.as_of) as days,
        lengths.silence_days as usual_days
    from episodes
    cross join {{ ref('int_clock') }} as clock
    inner join {{ ref('int_course_lengths') }} as lengths on episodes.home = lengths.service
    where
        episodes.state = 'open'
        and lengths.usual_gap_days is not null
        and {{ option('lapse_days') }} is null
),

ranked as (
    select
        *,
        days > usual_days + coalesce({{ option('entry_days') }}, 0) as is_late,
        cume_dist() over (partition by service, issue order by days) as share_as_prompt
    from delays
)

-- The proposal covers nineteen in twenty, in whole months, and is a year at most.
select
    service,
    issue,
    cast(
        least(365, 30 * ceil(min(case when share_as_prompt >= 0.95 then days end) / 30e0)) as bigint
    ) as proposed,
    count(case when is_late then 1 end) as n,
    count(*) as n_of
from ranked
group by service, issue
having
    count(case when is_late then 1 end)
    >= greatest(10, count(*) * case issue when 'endings_arrive_late' then 0.1 else 0.2 end)
