{{ config(materialized='view') }}

with

episodes as (
    select * from {{ ref('int_episode_list') }}
    where placement = 'inside'
),

records as (select * from {{ ref('int_episode_records') }}),

windows as (select * from {{ ref('int_episode_windows') }}),

days as (select * from {{ ref('int_day_placements') }}),

loads as (select * from {{ source('inputs', 'loads') }}),

-- A row that cannot be placed speaks for each of the person's episodes, after that episode's own.
speaking as (
    select
        records.*,
        episodes.episode as speaks_for,
        episodes.episode_id,
        row_number() over (
            partition by episodes.person_id, episodes.episode
            order by
                coalesce(records.episode, days.episode) is null asc,
                records.date desc nulls first, records.load_id desc, records.visit asc
        ) as from_last
    from records
    inner join episodes on records.person_id = episodes.person_id
    left join days on records.person_id = days.person_id and records.date = days.date
    where
        coalesce(records.episode, days.episode) = episodes.episode
        or (records.episode is null and days.placement is null)
),

described as (
    select
        person_id,
        speaks_for as episode,
        max(episode_id) as episode_id,
        {%- for name in ['end_reason', 'sessions', 'problem', 'clinician'] %}
            arg_min({{ name }}, from_last) filter (where {{ name }} is not null) as {{ name }},
        {%- endfor %}
        nullif(arg_min(ending, from_last) filter (where ending is not null), 'not_ended') as ending,
        max(case when unread is not null then load_id end) = max(load_id) as has_unread_date
    from speaking
    group by person_id, speaks_for
),

overlapping as (
    select distinct
        one.person_id,
        one.episode
    from windows as one
    inner join windows as other
        on one.person_id = other.person_id and one.episode != other.episode
    where
        coalesce(one.referral_date, other.referral_date, one.treatment_start) is not null
        and greatest(one.opens, other.opens) <= least(one.closes, other.closes)
),

entered_twice as (
    select distinct
        person_id,
        duplicate_of as episode
    from {{ ref('int_duplicate_episodes') }}
),

unclear as (
    select distinct
        windows.person_id,
        windows.episode
    from windows
    inner join days on windows.person_id = days.person_id
    where
        days.placement = 'unclear'
        and (days.date is null or days.date between windows.opens and windows.closes)
)

select
    described.*,
    windows.referral_date,
    windows.treatment_start,
    windows.end_date,
    windows.has_end_column,
    overlapping.episode is not null as is_overlapping,
    entered_twice.episode is not null as is_entered_twice,
    case
        when described.has_unread_date then 'date_unreadable'
        when greatest(windows.n_referral_dates, windows.n_treatment_starts, windows.n_end_dates) > 1
            then 'dates_disagree'
        when windows.end_date < windows.referral_date then 'ends_before_referral'
        when windows.end_date < windows.treatment_start then 'ends_before_start'
        when {{ is_in_future('windows.end_date', 'loads.loaded_at') }} then 'ends_in_future'
        when
            described.episode_id is null
            and coalesce(windows.referral_date, windows.treatment_start) is null
            and not windows.is_named
            and year(windows.opens) > 1000
            then 'ends_twice'
        when unclear.episode is not null then 'shares_an_assessment'
    end as doubt
from described
left join windows
    on described.person_id = windows.person_id and described.episode = windows.episode
left join overlapping
    on described.person_id = overlapping.person_id and described.episode = overlapping.episode
left join entered_twice
    on described.person_id = entered_twice.person_id and described.episode = entered_twice.episode
left join unclear
    on described.person_id = unclear.person_id and described.episode = unclear.episode
left join loads on windows.load_of_end = loads.load_id
