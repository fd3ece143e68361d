with

pending as (select * from {{ ref('int_pending_persons') }}),

assessments as (select * from {{ ref('stg_assessments') }}),

visits as (select * from {{ ref('stg_visits') }}),

episodes as (
    select
        assessments.person_id,
        assessments.episode,
        min(assessments.assessment_id) as episode_id
    from assessments
    inner join pending on assessments.person_id = pending.person_id
    group by assessments.person_id, assessments.episode
),

at_baseline as (
    select
        episodes.episode_id,
        arg_min(visits.service, visits.precedence) filter (
            where visits.service is not null
        ) as service,
        arg_min(visits.arm, visits.precedence) filter (
            where visits.arm is not null
        ) as arm
    from episodes
    inner join visits
        on
            episodes.person_id = visits.person_id
            and episodes.episode = coalesce(visits.episode, episodes.episode)
    group by episodes.episode_id
)

select
    episodes.episode_id,
    episodes.person_id,
    episodes.episode,
    at_baseline.service,
    at_baseline.arm
from episodes
inner join at_baseline on episodes.episode_id = at_baseline.episode_id
