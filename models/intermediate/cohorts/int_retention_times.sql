with

-- Everyone is watched up to the last day whose endings have all had time to show.
watch as (select as_of - {{ wait_days() }} as last_day from {{ ref('int_clock') }}),

times as (
    select
        episodes.service,
        {{ quarter_of('episodes.started_on') }} as quarter,
        date_diff('day', episodes.started_on, least(episodes.ended_on, watch.last_day)) as day,
        case when episodes.ended_on <= watch.last_day then episodes.ending end as ending
    from {{ ref('episodes') }} as episodes
    cross join watch
    where
        episodes.state != 'unknown'
        and episodes.started_on <= watch.last_day
        and not episodes.has_doubtful_dates
)

select
    service,
    quarter,
    day,
    ending,
    count(*) as n
from times
group by service, quarter, day, ending
