{{ config(materialized='view') }}

with

assessments as (
    {{ of_pending_persons(ref('stg_assessments')) }}
),

days as (select * from {{ ref('int_day_placements') }}),

duplicates as (select * from {{ ref('int_duplicate_episodes') }})

select
    assessments.*,
    case
        when not assessments.names_episode and days.placement in ('outside', 'unclear')
            then days.placement
        else 'inside'
    end as placement,
    case
        when assessments.names_episode or days.placement is null
            then coalesce(duplicates.duplicate_of, assessments.episode)
        else coalesce(days.episode, days.follows)
    end as placed_in
from assessments
left join days
    on assessments.person_id = days.person_id and assessments.date is not distinct from days.date
left join duplicates
    on assessments.person_id = duplicates.person_id and assessments.episode = duplicates.episode
