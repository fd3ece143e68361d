with

sittings as (
    select
        instrument,
        occasion,
        occasion_number,
        false as is_review
    from {{ ref('assessments') }}
    where counts_for_change and not is_placed_by_date
    union all
    select
        name as instrument,
        occasion,
        occasion_number,
        false as is_review
    from {{ ref('linked_scores') }}
    where counts_for_change and not is_placed_by_date and source = 'combined'
    union all
    select
        instrument,
        occasion,
        position + 1 as occasion_number,
        true as is_review
    from {{ ref('int_review_scores') }}
    where occasion is not null and score is not null
),

later as (
    select
        instrument,
        is_review,
        occasion,
        occasion_number,
        count(*) as n,
        {{ option('headline') }} as headline
    from sittings
    where occasion_number > 1
    group by instrument, is_review, occasion, occasion_number
),

schedules as (
    select
        instrument,
        is_review,
        count(*) as n_later,
        coalesce({{ occasion_that_ends_treatment() }}, case
            when max(headline) = 'last' then null
            -- Numbered sessions: people stop when they are done, so no one occasion is the end.
            when count(*) >= 3 and 3 * arg_max(n, occasion_number) < max(n) then null
            else max(occasion_number)
        end) as end_number
    from later
    group by instrument, is_review
)

-- The reviews are a series of waves of their own, and none of them is the end of treatment.
select
    later.instrument,
    later.is_review,
    later.occasion,
    later.occasion_number,
    row_number() over (
        partition by later.instrument, later.is_review order by later.occasion_number
    ) as wave,
    schedules.n_later + 1 as n_waves,
    not later.is_review and coalesce(later.occasion_number = schedules.end_number, false)
        as is_headline,
    not later.is_review and schedules.end_number is null as ends_vary
from later
inner join schedules
    on later.instrument = schedules.instrument and later.is_review = schedules.is_review
