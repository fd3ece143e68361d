{{ config(materialized='view') }}

with

days as (
    select
        episode_id,
        date,
        case when date is null then count(distinct occasion) else 1 end as n_days,
        bool_or(is_placed_by_date or occasion_number = 1) as could_start
    from {{ ref('int_assessments') }}
    where not is_follow_up
    group by episode_id, date
),

gaps as (
    select
        *,
        date_diff('day', lag(date) over (partition by episode_id order by date), date) as gap
    from days
)

select
    episode_id,
    min(date) as first_date,
    max(date) as last_date,
    sum(n_days) as n_days,
    min(gap) as shortest_gap_days,
    max(case when could_start then gap end) as longest_gap_days
from gaps
group by episode_id
