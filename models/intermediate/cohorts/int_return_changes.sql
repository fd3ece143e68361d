with

saved as (select * from {{ source('inputs', 'saved_episodes') }}),

saved_returns as (select * from {{ source('inputs', 'saved_returns') }}),

indicators as (select * from {{ source('inputs', 'indicators') }}),

episodes as (select * from {{ ref('episodes') }}),

sent as (
    select distinct
        figures.name,
        figures.standard,
        figures.indicator,
        figures.as_of,
        saved_returns.last_load,
        cast(saved_returns.known_from as date) as known_from,
        cast(saved_returns.known_to as date) as known_to,
        case when saved_returns.known_from is not null then figures.period end as days,
        indicators.missing_is_not_met,
        saved_returns.changed_settings is not null
        or figures.definition != indicators.definition as has_other_settings
    from {{ source('inputs', 'saved_figures') }} as figures
    inner join saved_returns on figures.name = saved_returns.name
    left join indicators
        on figures.standard = indicators.standard and figures.indicator = indicators.indicator
),

touched as (
    {{ loads_of_persons() }}
),

last_loads as (
    select
        person_id,
        max(load_id) as load_id
    from touched
    where
        person_id in (select episodes.person_id from episodes)
        and (select bool_or(sent.has_other_settings) from sent)
    group by person_id
),

today as (
    select
        sent.name,
        results.*,
        -- A return between two days has one period, which a result is in or is not.
        case
            when sent.days is null then results.quarter
            when results.known_on between sent.known_from and sent.known_to then sent.days
        end as period,
        episodes.ended_on,
        episodes.referral_date,
        episodes.treatment_start,
        episodes.end_date,
        episodes.end_reason,
        episodes.state = 'lapsed'
        and date_diff('day', episodes.ended_on, sent.as_of) > {{ option('lapse_days') }}
            as had_lapsed,
        results.status in ('met', 'not_met')
        or (results.status = 'missing' and sent.missing_is_not_met) as is_in_rate
    from sent
    inner join {{ ref('indicator_episodes') }} as results
        on sent.standard = results.standard and sent.indicator = results.indicator
    inner join episodes
        on results.person_id = episodes.person_id and results.episode = episodes.episode
),

{%- set about_a_score = "(
    'no_score', 'seen', 'not_seen', 'score_meets', 'score_falls_short', 'unpaired', 'no_baseline',
    'baseline_outside', 'not_a_case'
)" %}
{%- set recorded = ['service', 'referral_date', 'treatment_start', 'end_date', 'end_reason'] %}

compared as (
    select
        sent.name,
        sent.standard,
        sent.indicator,
        case when saved.is_in_rate then coalesce(saved.service, '(no service)') end as old_service,
        saved.quarter as old_quarter,
        case when today.is_in_rate then coalesce(today.service, '(no service)') end as new_service,
        today.period as new_quarter,
        coalesce(saved.status = 'met', false) = coalesce(today.status = 'met', false) as is_alike,
        -- The first case that holds is the cause, unless a change of settings explains it.
        case
            when today.person_id is null then 'removed'
            when
                saved.ended_on is null and today.ended_on <= sent.as_of
                and (saved.person_id is not null or today.date = today.ended_on)
                then 'late_discharges'
            when saved.person_id is null and today.date <= sent.as_of then 'late_records'
            when saved.person_id is null or saved.status = 'pending' then 'new_since'
            when
                saved.reason_code != today.reason_code
                and saved.reason_code in {{ about_a_score }}
                and today.reason_code in {{ about_a_score }}
                then 'corrected_scores'
            when today.date > sent.as_of and saved.ended_on is null then 'new_since'
            else 'other_corrections'
        end as cause_in_records,
        sent.has_other_settings,
        last_loads.load_id <= sent.last_load as is_in_no_later_load,
        (
            sent.last_load is not null and saved.person_id = today.person_id
            {%- for name in recorded %}
                and (saved.{{ name }} is not distinct from today.{{ name }})
            {%- endfor %}
        ) as is_recorded_alike,
        coalesce(saved.status = 'pending' and clock.as_of > sent.as_of, false)
        and not coalesce(today.had_lapsed, false) as is_settled_by_time
    from saved
    full outer join today
        on
            saved.name = today.name
            and saved.standard = today.standard
            and saved.indicator = today.indicator
            and saved.person_id = today.person_id
            and saved.episode = today.episode
    inner join sent
        on
            coalesce(saved.name, today.name) = sent.name
            and coalesce(saved.standard, today.standard) = sent.standard
            and coalesce(saved.indicator, today.indicator) = sent.indicator
    cross join {{ ref('int_clock') }} as clock
    left join last_loads on coalesce(saved.person_id, today.person_id) = last_loads.person_id
    where saved.is_in_rate or today.is_in_rate
),

-- If the settings have changed, they explain an episode whose own records have not.
explained as (
    select
        *,
        case
            when
                has_other_settings and not is_settled_by_time and (
                    is_in_no_later_load
                    or (is_recorded_alike and cause_in_records != 'corrected_scores')
                )
                then 'changed_settings'
            else cause_in_records
        end as cause
    from compared
)

select
    name,
    standard,
    indicator,
    old_service,
    old_quarter,
    new_service,
    new_quarter,
    is_alike,
    cause,
    count(*) as n
from explained
group by
    name, standard, indicator, old_service, old_quarter, new_service, new_quarter, is_alike, cause
