with

in_order as (
    select
        dates.*,
        lag(dates.end_date) over (
            partition by dates.person_id order by dates.end_date asc nulls last, dates.episode asc
        ) + 1 as after_last_end,
        lead(coalesce(dates.referral_date, dates.treatment_start)) over (
            partition by dates.person_id
            order by
                coalesce(dates.referral_date, dates.treatment_start) asc nulls last,
                dates.episode asc
        ) - 1 as before_next
    from {{ ref('int_episode_dates') }} as dates
    left join {{ ref('int_duplicate_episodes') }} as duplicates
        on dates.person_id = duplicates.person_id and dates.episode = duplicates.episode
    where duplicates.episode is null
)

select
    *,
    -- With no referral, an episode opens the day after the one before it ended. If it has a start,
    -- it opens at most 30 days before that, which leaves room for an assessment at intake.
    case
        when referral_date is not null then referral_date
        when treatment_start is not null
            then least(treatment_start, greatest(treatment_start - 30, after_last_end))
        else coalesce(after_last_end, date '1000-01-01')
    end as opens,
    -- One that ended on an unknown day was over by the time that the next began.
    coalesce(end_date, case when has_ending then before_next end, date '9999-01-01') as closes
from in_order
