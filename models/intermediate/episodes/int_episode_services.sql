with

at_ends as (
    select
        episode_id,
        person_id,
        placement,
        episode,
        is_declared,
        arg_min(arm, from_first) filter (where arm is not null) as arm,
        arg_min(service, from_first) filter (where service is not null) as first_service,
        arg_min(service, from_last) filter (where service is not null and is_own) as own_last
    from {{ ref('int_episode_visits') }}
    group by episode_id, person_id, placement, episode, is_declared
)

select
    episode_id,
    person_id,
    placement,
    episode,
    is_declared,
    arm,
    first_service,
    coalesce(own_last, first_service) as last_service,
    coalesce(case when {{ option('credit') }} = 'last' then own_last end, first_service) as service
from at_ends
