with

episodes as (select * from {{ ref('episodes') }}),

open_episodes as (
    select * from episodes
    where state = 'open'
),

recorded_dead as (
    select distinct person_id from episodes
    where ending = 'died'
),

clock as (select * from {{ ref('int_clock') }}),

signs as (select * from {{ ref('int_alerts') }}),

reasons as (
    select
        person_id,
        episode,
        {%- for alert in ['risk', 'not_on_track'] %}
            nullif(array_to_string(list_sort(array_agg(
                case when alert = '{{ alert }}' then reason end
            ) filter (where alert = '{{ alert }}')), ' '), '') as {{ alert }}
            {%- if not loop.last %},{% endif %}
        {%- endfor %}
    from signs
    group by person_id, episode
),

-- A service's usual gap: the median of its episodes' midpoints of shortest and longest.
usual as (
    select
        service,
        median((shortest_gap_days + longest_gap_days) / 2e0) as gap_days
    from episodes
    where longest_gap_days is not null
    group by service
),

judged as (
    select
        open_episodes.*,
        clock.as_of,
        reasons.risk,
        reasons.not_on_track,
        date_diff('day', open_episodes.last_date, clock.as_of) as days_since,
        date_diff('day', open_episodes.last_active_on, clock.as_of) as days_silent,
        recorded_dead.person_id is not null as is_death_in_doubt,
        date_diff('day', open_episodes.referral_date, clock.as_of) as days_waiting,
        coalesce(
            {{ option('overdue_days') }}, greatest(21, cast(ceil(2 * usual.gap_days) as bigint))
        ) as overdue_days
    from open_episodes
    cross join clock
    left join reasons
        on open_episodes.person_id = reasons.person_id and open_episodes.episode = reasons.episode
    left join recorded_dead on open_episodes.person_id = recorded_dead.person_id
    left join usual on open_episodes.service is not distinct from usual.service
)

select
    episode_id,
    person_id,
    episode,
    service,
    clinician,
    n_sessions,
    first_date,
    last_date,
    days_since,
    case
        when risk is not null then 'risk'
        when not_on_track is not null then 'not_on_track'
        when days_silent > overdue_days then 'overdue'
        else 'none'
    end as alert,
    nullif(concat_ws(
        ' ',
        risk,
        not_on_track,
        case
            when days_silent > overdue_days and last_active_on = last_date
                then 'No assessment for ' || cast(days_silent as varchar) || ' days.'
            when days_silent > overdue_days
                then 'Not assessed since starting, ' || cast(days_silent as varchar) || ' days ago.'
            when last_date is null and days_waiting >= 0
                then
                    'Not yet assessed, ' || cast(days_waiting as varchar) || ' days after referral.'
        end,
        case when is_death_in_doubt and risk is null then {{ death_in_doubt() }} end
    ), '') as reason,
    risk is not null as is_at_risk,
    not_on_track is not null as is_not_on_track,
    coalesce(days_silent > overdue_days, false) as is_overdue,
    as_of
from judged
