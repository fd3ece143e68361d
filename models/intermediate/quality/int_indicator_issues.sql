{{ config(materialized='view') }}

with

reasons as (
    select
        standard,
        indicator,
        reason,
        bool_or(status != 'left_out') as has_anyone,
        row_number() over (partition by standard, indicator order by count(*) desc, reason asc)
            as commonness
    from {{ ref('indicator_episodes') }}
    group by standard, indicator, reason
),

tallies as (
    select
        standard,
        indicator,
        bool_or(has_anyone) as has_anyone,
        max(case when commonness = 1 then reason end) as reason
    from reasons
    group by standard, indicator
)

-- A built-in standard has indicators for every substance, and few services see them all.
select {{ issue_columns(
    "'indicator_has_nobody'",
    "tallies.standard || '.' || tallies.indicator || ': ' || tallies.reason",
    n='1'
) }}
from tallies
inner join {{ source('inputs', 'indicators') }} as indicators
    on tallies.standard = indicators.standard and tallies.indicator = indicators.indicator
where indicators.is_users and not tallies.has_anyone
