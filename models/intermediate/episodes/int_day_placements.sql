with

windows as (select * from {{ ref('int_episode_windows') }}),

keepers as (select * from {{ ref('int_record_keepers') }}),

assessments as (
    {{ of_pending_persons(ref('stg_assessments')) }}
),

-- With no records and no gap_days there is nothing to place: everyone has one episode.
marked as (
    select
        *,
        bool_or(names_episode) over (partition by person_id) as has_named
    from assessments
    where
        {{ option('gap_days') }} is not null
        or exists (select 1 from {{ source('store', 'episodes') }})
),

days as (
    select
        person_id,
        date,
        bool_or(has_named) as has_named,
        -- A wave such as month_6 belongs with its baseline, however long after it comes.
        coalesce(bool_or(occasion_number > 1 and regexp_matches(occasion, '[^0-9.]')), false)
            as is_later_wave
    from marked
    where not names_episode
    group by person_id, date
),

visits as (
    select * from {{ source('store', 'visits') }}
    where person_id in (select days.person_id from days)
),

seen_at as (
    select
        person_id,
        date,
        min(service) as service
    from visits
    group by person_id, date
    having min(service) = max(service)
),

{%- set is_held = '(days.date is null or days.date between windows.opens and windows.closes)' %}
{%- set is_there = is_held ~ ' and seen_at.service = windows.service' %}

held as (
    select
        days.person_id,
        days.date,
        count(case when {{ is_held }} then 1 end) as n_holding,
        count(case when {{ is_there }} then 1 end) as n_at_its_service,
        max(case when {{ is_held }} then windows.episode end) as holder,
        max(case when {{ is_there }} then windows.episode end) as holder_at_its_service,
        arg_max(windows.episode, windows.closes) filter (
            where windows.closes < days.date and windows.opens <= windows.closes
        ) as last_ended,
        -- Where only ends are recorded, what follows the last is the next episode.
        case
            when
                not bool_or(
                    windows.is_named or days.is_later_wave
                    or coalesce(windows.referral_date, windows.treatment_start) is not null
                )
                then cast(count(*) + 1 as varchar)
        end as next_episode
    from days
    inner join windows on days.person_id = windows.person_id
    left join seen_at on days.person_id = seen_at.person_id and days.date = seen_at.date
    group by days.person_id, days.date
),

gaps as (
    select
        *,
        date_diff('day', lag(date) over (partition by person_id order by date), date) as gap
    from days
    where date is not null and person_id not in (select windows.person_id from windows)
),

services as (
    select
        person_id,
        min(service) as service
    from visits
    group by person_id
),

placed as (
    select
        person_id,
        date,
        n_holding,
        case when n_holding = 0 and next_episode is null then last_ended end as follows,
        case
            -- On the day of a transfer, the assessment's own service tells.
            when n_at_its_service = 1 then holder_at_its_service
            when n_holding = 1 then holder
            when n_holding = 0 then next_episode
        end as episode
    from held
    union all
    select
        gaps.person_id,
        gaps.date,
        0 as n_holding,
        null as follows,
        case
            when {{ option('gap_days') }} is not null and not gaps.has_named
                then cast(1 + count(case
                    when gaps.gap > {{ option('gap_days') }} and not gaps.is_later_wave then 1
                end) over (partition by gaps.person_id order by gaps.date) as varchar)
            -- Once a service records referrals, each of its clients needs one.
            when not coalesce(keepers.has_referrals, false) then '1'
        end as episode
    from gaps
    inner join services on gaps.person_id = services.person_id
    left join keepers on {{ keeps_records_of('keepers', 'services.service', 'true') }}
)

select
    person_id,
    date,
    episode,
    follows,
    case
        when episode is not null then 'inside'
        when follows is not null then 'follow_up'
        when n_holding > 1 then 'unclear'
        else 'outside'
    end as placement
from placed
