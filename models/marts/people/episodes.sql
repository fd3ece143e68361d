{{ config(materialized='by_person') }}

with

episodes as (
    select * from {{ ref('int_episode_services') }}
    where placement = 'inside'
),

spans as (select * from {{ ref('int_episode_spans') }}),

details as (select * from {{ ref('int_episode_details') }}),

deaths as (select * from {{ ref('int_deaths') }}),

keepers as (select * from {{ ref('int_record_keepers') }}),

clock as (select * from {{ ref('int_clock') }}),

described as (
    select
        episodes.*,
        details.referral_date,
        details.treatment_start,
        case
            when details.treatment_start is not null then details.treatment_start
            when not coalesce(keepers.has_starts, false) then spans.first_date
        end as started_on,
        greatest(spans.last_date, details.treatment_start) as last_active_on,
        details.ending as stated_ending,
        details.end_date,
        details.end_reason,
        details.sessions,
        details.problem,
        details.clinician,
        details.doubt as doubt_of_records,
        details.is_overlapping,
        details.is_entered_twice,
        spans.first_date,
        spans.last_date,
        spans.shortest_gap_days,
        spans.longest_gap_days,
        coalesce(details.sessions, spans.n_days, 0) as n_sessions,
        keepers.has_referrals,
        coalesce(details.has_end_column, false)
        or coalesce(keepers.has_ends, false)
        or (
            {{ option('lapse_days') }} is not null
            and coalesce(spans.last_date, details.treatment_start, details.referral_date)
            is not null
        ) as could_show_an_end,
        deaths.person_id is not null as is_death_recorded,
        deaths.died_on,
        -- A death with no date may have come after any episode that has ended.
        coalesce(
            coalesce(details.referral_date, details.treatment_start, spans.first_date)
            > deaths.last_alive_on
            and (deaths.died_on is not null or details.end_date is null),
            false
        ) as begins_after_death
    from episodes
    left join spans on episodes.episode_id = spans.episode_id
    left join details
        on episodes.person_id = details.person_id and episodes.episode = details.episode
    left join deaths on episodes.person_id = deaths.person_id
    left join keepers
        on {{ keeps_records_of('keepers', 'episodes.service', 'spans.last_date is not null') }}
),

-- The first case that holds says what shows that the episode is over. Silence after a death is no
-- lapse, and a death ends the person's other episodes too.
judged as (
    select
        described.*,
        case
            when described.end_date > described.died_on and not described.begins_after_death
                then 'death'
            when described.end_date is not null then 'end_date'
            when described.stated_ending is not null then 'end_reason'
            when
                date_diff('day', described.last_active_on, least(
                    clock.as_of,
                    case when not described.begins_after_death then described.died_on end
                )) > {{ option('lapse_days') }}
                then 'silence'
            when
                described.could_show_an_end
                and described.is_death_recorded
                and not described.begins_after_death
                then 'death'
        end as ended_by,
        case
            when described.begins_after_death then 'begins_after_death'
            else described.doubt_of_records
        end as doubt
    from described
    cross join clock
),

ended as (
    select
        *,
        case
            when ended_by = 'silence' then 'lapsed'
            when ended_by is not null then 'ended'
            when could_show_an_end then 'open'
            else 'unknown'
        end as state,
        case
            when ended_by = 'end_date' then end_date
            when ended_by = 'death' and died_on is not null then greatest(died_on, started_on)
            when ended_by is not null then coalesce(last_active_on, referral_date)
        end as ended_on,
        case
            when ended_by = 'silence' then 'dropped_out'
            when ended_by = 'death' then 'died'
            when ended_by is not null then coalesce(stated_ending, 'other')
        end as ending,
        case
            when is_entered_twice then 'entered_twice'
            when ended_by = 'end_reason' then 'end_date_missing'
            when ended_by = 'death' then 'ended_by_death'
            when coalesce(referral_date, treatment_start) is null and has_referrals
                then 'no_referral_found'
            when is_overlapping then 'overlaps_another'
            when treatment_start < referral_date then 'starts_before_referral'
            when first_date < referral_date or last_date > end_date
                then 'assessed_outside_its_dates'
        end as remark
    from judged
)

select
    episode_id,
    person_id,
    episode,
    service,
    state,
    state != 'open' and doubt is null as is_counted,
    n_sessions,
    first_date,
    last_date,
    referral_date,
    end_date,
    end_reason,
    sessions,
    problem,
    clinician,
    {{ quarter_of('coalesce(ended_on, last_date, referral_date, treatment_start)') }} as quarter,
    case when first_date >= referral_date then date_diff('day', referral_date, first_date) end
        as days_to_first,
    first_service,
    last_service,
    is_declared,
    shortest_gap_days,
    longest_gap_days,
    coalesce(doubt, remark, 'ok') as status,
    treatment_start,
    started_on,
    ended_on,
    ending,
    coalesce(doubt != 'shares_an_assessment', false) as has_doubtful_dates,
    last_active_on,
    died_on,
    -- Someone who begins an episode after their recorded death may well be alive.
    is_death_recorded and not bool_or(begins_after_death) over (partition by person_id) as has_died,
    arm
from ended
