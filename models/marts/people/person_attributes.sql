{{ config(materialized='by_person') }}

with

visits as (select * from {{ ref('int_episode_visits') }}),

attributes as (select * from {{ source('store', 'attributes') }}),

services as (select * from {{ ref('int_episode_services') }}),

at_baseline as (
    select
        visits.episode_id,
        visits.person_id,
        visits.episode,
        services.service,
        attributes.attribute,
        arg_min(attributes.content, visits.from_first) as content
    from attributes
    inner join visits on attributes.load_id = visits.load_id and attributes.visit = visits.visit
    inner join services
        on
            visits.person_id = services.person_id
            and visits.episode = services.episode
            and visits.placement = services.placement
    where visits.placement = 'inside'
    group by
        visits.episode_id, visits.person_id, visits.episode, services.service, attributes.attribute
)

select
    episode_id,
    person_id,
    episode,
    attribute,
    content as value,
    {{ number_in('content') }} as number,
    service
from at_baseline
