{{ config(materialized='view') }}

with

episodes as (select * from {{ ref('episodes') }}),

-- A return may be recorded as starting before the course that it follows has ended. A course that
-- began and ended within this one ran beside it, and is no return.
next_starts as (
    select
        episodes.person_id,
        episodes.episode,
        min(later.started_on) as next_started_on
    from episodes
    inner join episodes as later
        on episodes.person_id = later.person_id and episodes.episode != later.episode
    where
        later.started_on >= episodes.ended_on
        or (
            later.started_on > episodes.started_on
            and coalesce(date_diff('day', later.ended_on, episodes.ended_on), 0)
            <= case when later.state = 'lapsed' then {{ option('lapse_days') }} else 0 end
        )
    group by episodes.person_id, episodes.episode
),

scopes as (
    {{ standard_services() }}
),

grouped as (
    select distinct
        standard,
        indicator
    from {{ source('inputs', 'indicator_groups') }}
)

select
    indicators.*,
    {%- for name in [
        'episode_id', 'person_id', 'episode', 'service', 'state', 'referral_date', 'started_on',
        'ended_on', 'ending', 'end_reason', 'has_doubtful_dates', 'is_counted',
    ] %}
        episodes.{{ name }},
    {%- endfor %}
    {%- for name in [
        'baseline_score', 'score', 'gain', 'reliable_change', 'is_seen', 'opens_on', 'closes_on',
        'earlier_score', 'earlier_gain', 'earlier_reliable_change',
    ] %}
        scores.{{ name }},
    {%- endfor %}
    next_starts.next_started_on,
    clock.as_of,
    {{ wait_days() }} as wait_days,
    coalesce(episodes.ended_on <= clock.as_of, false) as is_over,
    {{ is_within('scopes', 'episodes.service') }} as is_at_its_services,
    grouped.indicator is null or members.indicator is not null as is_in_group,
    coalesce(outcomes.is_finished, false) as is_finished
from {{ source('inputs', 'indicators') }} as indicators
cross join episodes
cross join {{ ref('int_clock') }} as clock
left join scopes on indicators.standard = scopes.standard
left join grouped
    on indicators.standard = grouped.standard and indicators.indicator = grouped.indicator
left join {{ ref('int_indicator_members') }} as members
    on
        indicators.standard = members.standard
        and indicators.indicator = members.indicator
        and episodes.person_id = members.person_id
        and episodes.episode = members.episode
left join {{ ref('int_indicator_scores') }} as scores
    on indicators.position = scores.position and episodes.episode_id = scores.episode_id
left join next_starts
    on episodes.person_id = next_starts.person_id and episodes.episode = next_starts.episode
left join {{ ref('standard_outcomes') }} as outcomes
    on
        indicators.standard = outcomes.standard
        and episodes.person_id = outcomes.person_id
        and episodes.episode = outcomes.episode
where indicators.kind not in {{ kinds_of_measures() }}
