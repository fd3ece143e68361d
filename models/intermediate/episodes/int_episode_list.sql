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
        records.person_id,
        'inside' as placement,
        coalesce(duplicates.duplicate_of, records.episode) as episode,
        null as assessment_id,
        true as is_declared
    from {{ ref('int_episode_records') }} as records
    left join {{ ref('int_duplicate_episodes') }} as duplicates
        on records.person_id = duplicates.person_id and records.episode = duplicates.episode
    where records.episode is not null
)

select
    person_id,
    placement,
    episode,
    min(assessment_id) as episode_id,
    bool_or(is_declared) as is_declared
from mentions
group by person_id, placement, episode
