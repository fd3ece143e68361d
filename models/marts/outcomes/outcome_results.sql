{{ config(materialized='published_view') }}

with

-- Each kind of outcome is one model, with the same columns as the others.
results as (
    select * from {{ ref('scale_results') }}
    union all
    select * from {{ ref('indicator_results') }}
)

select
    results.outcome,
    results.name,
    results.unit,
    results.better_is,
    results.episode_id,
    results.person_id,
    results.episode,
    results.service,
    episodes.arm,
    episodes.clinician,
    episodes.problem,
    episodes.ending,
    episodes.started_on,
    episodes.ended_on,
    results.date,
    results.known_on,
    results.status,
    results.reason,
    results.reason_code,
    results.baseline,
    results.value,
    results.cautious_value,
    results.estimated_value,
    results.is_followed,
    results.is_provisional,
    results.is_switched,
    results.is_suspect,
    attributes.* exclude (person_id, episode)  -- noqa: RF02
from results
inner join {{ ref('episodes') }} as episodes
    on results.person_id = episodes.person_id and results.episode = episodes.episode
left join {{ ref('episode_attributes') }} as attributes
    on results.person_id = attributes.person_id and results.episode = attributes.episode
