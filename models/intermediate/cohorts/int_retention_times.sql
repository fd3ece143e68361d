with

-- An episode that ends after as_of was still open then.
times as (
    select
        episodes.service,
        {{ quarter_of('episodes.started_on') }} as quarter,
        date_diff('day', episodes.started_on, least(episodes.ended_on, clock.as_of)) as day,
        case when episodes.ended_on <= clock.as_of then episodes.ending end as ending
    from {{ ref('episodes') }} as episodes
    cross join {{ ref('int_clock') }} as clock
    where
        episodes.state != 'unknown'
        and episodes.started_on <= clock.as_of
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
