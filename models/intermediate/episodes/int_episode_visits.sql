{{ config(materialized='view') }}

with

visits as (
    {{ of_pending_persons(source('store', 'visits')) }}
),

occasions as (select * from {{ source('inputs', 'occasions') }}),

episodes as (select * from {{ ref('int_episode_list') }}),

days as (select * from {{ ref('int_day_placements') }}),

records as (
    select * from {{ ref('int_episode_records') }}
    where is_whole_row
),

duplicates as (select * from {{ ref('int_duplicate_episodes') }}),

-- A visit that names no episode speaks for its own, and failing that for the person's others.
speaking as (
    select
        episodes.*,
        visits.load_id,
        visits.visit,
        visits.date,
        visits.service,
        visits.arm,
        coalesce(case
            when coalesce(visits.episode, records.episode) is not null or days.placement is null
                then
                    coalesce(duplicates.duplicate_of, visits.episode, records.episode, '1')
                    = episodes.episode
            else coalesce(days.episode = episodes.episode, days.placement = episodes.placement)
        end, false) as is_own,
        -- With neither label nor date it is baseline. A date with no label follows the listed
        -- occasions, and comes before those that are not listed.
        case
            when visits.occasion is null and visits.date is null then 1
            else occasions.occasion_number
        end as listed_order,
        case when occasions.occasion_number is null then occasions.sort_order end as unlisted_order
    from visits
    inner join episodes on visits.person_id = episodes.person_id
    left join occasions on visits.occasion = occasions.label
    left join records on visits.load_id = records.load_id and visits.visit = records.visit
    left join days
        on visits.person_id = days.person_id and visits.date is not distinct from days.date
    left join duplicates
        on
            visits.person_id = duplicates.person_id
            and coalesce(visits.episode, records.episode) = duplicates.episode
    where
        visits.episode is null
        or coalesce(duplicates.duplicate_of, visits.episode) = episodes.episode
)

select
    *,
    row_number() over (
        partition by person_id, placement, episode
        order by
            is_own desc, listed_order asc nulls last, unlisted_order asc nulls first,
            date asc nulls last, load_id desc, visit asc
    ) as from_first,
    row_number() over (
        partition by person_id, placement, episode
        order by
            listed_order desc nulls first, unlisted_order desc nulls last,
            date desc nulls first, load_id desc, visit asc
    ) as from_last
from speaking
