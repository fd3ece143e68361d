with

mentions as (
    select
        person_id,
        placement,
        placed_in as episode,
        assessment_id,
        names_episode as is_declared
    from {{ ref('int_assessment_placements') }}
    union all
    select
        person_id,
        'inside' as placement,
        episode,
        null as assessment_id,
        true as is_declared
    from {{ ref('int_episode_records') }}
    where episode is not null
)

select
    person_id,
    placement,
    episode,
    min(assessment_id) as episode_id,
    bool_or(is_declared) as is_declared
from mentions
group by person_id, placement, episode
