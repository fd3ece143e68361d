-- Now part of int_episode_visits, which orders them with window functions.
{{ config(materialized='view') }}

with

visits as (select * from {{ source('store', 'visits') }}),

occasions as (select * from {{ source('inputs', 'occasions') }})

select
    visits.load_id,
    visits.visit,
    visits.person_id,
    visits.episode,
    visits.date,
    visits.service,
    visits.arm,
    -- Least first: a visit that names its episode, then the earliest listed
    -- occasion, the earliest date and the latest load.
    case when visits.episode is null then 1000000000000000000 else 0 end
    + case
        when visits.occasion is null and visits.date is null then 1
        else coalesce(occasions.occasion_number, 10000 + occasions.sort_order, 10000)
    end * 1000000000000
    + coalesce(date_diff('day', date '1900-01-01', visits.date), 999999)
    * cast(1000000 as bigint)
    - visits.load_id as precedence
from visits
left join occasions on visits.occasion = occasions.label
where visits.person_id is not null
