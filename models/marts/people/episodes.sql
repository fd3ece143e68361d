{{ config(materialized='by_person') }}

with

episodes as (
    select * from {{ ref('int_episode_services') }}
    where placement = 'inside'
),

spans as (select * from {{ ref('int_episode_spans') }}),

details as (select * from {{ ref('int_episode_details') }}),

keepers as (select * from {{ ref('int_record_keepers') }}),

clock as (select * from {{ ref('int_clock') }}),

judged as (
    select
        episodes.*,
        details.referral_date,
        details.treatment_start,
        case
            when details.treatment_start is not null then details.treatment_start
            when not coalesce(keepers.has_starts, false) then spans.first_date
        end as started_on,
        endings.ending as known_ending,
        details.end_date,
        details.end_reason,
        details.sessions,
        details.problem,
        details.clinician,
        details.doubt,
        spans.first_date,
        spans.last_date,
        spans.shortest_gap_days,
        spans.longest_gap_days,
        coalesce(details.sessions, spans.n_days, 0) as n_sessions,
        case
            when details.end_date is not null then 'ended'
            when date_diff('day', spans.last_date, clock.as_of) > {{ option('lapse_days') }}
                then 'lapsed'
            when
                details.has_end_column
                or coalesce(keepers.has_ends, false)
                or (
                    {{ option('lapse_days') }} is not null
                    and coalesce(spans.last_date, details.treatment_start, details.referral_date)
                    is not null
                )
                then 'open'
            else 'unknown'
        end as state,
        case
            when
                coalesce(details.referral_date, details.treatment_start) is null
                and keepers.has_referrals
                then 'no_referral_found'
            when details.is_overlapping then 'overlaps_another'
            when details.treatment_start < details.referral_date then 'starts_before_referral'
            when spans.first_date < details.referral_date or spans.last_date > details.end_date
                then 'assessed_outside_its_dates'
        end as remark
    from episodes
    cross join clock
    left join spans on episodes.episode_id = spans.episode_id
    left join details
        on episodes.person_id = details.person_id and episodes.episode = details.episode
    left join {{ ref('int_endings') }} as endings
        on {{ reason_key('details.end_reason') }} = endings.reason_key
    left join keepers
        on {{ keeps_records_of('keepers', 'episodes.service', 'spans.last_date is not null') }}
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
    {{ quarter_of('coalesce(end_date, last_date, referral_date, treatment_start)') }} as quarter,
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
    case state
        when 'ended' then end_date when 'lapsed' then greatest(last_date, started_on)
    end as ended_on,
    case state
        when 'ended' then coalesce(known_ending, 'other') when 'lapsed' then 'dropped_out'
    end as ending,
    coalesce(doubt != 'shares_an_assessment', false) as has_doubtful_dates
from judged
