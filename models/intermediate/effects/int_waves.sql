with

sittings as (
    select
        instrument,
        occasion,
        occasion_number
    from {{ ref('assessments') }}
    where counts_for_change and not is_placed_by_date
    union all
    select
        name as instrument,
        occasion,
        occasion_number
    from {{ ref('linked_scores') }}
    where counts_for_change and not is_placed_by_date and source = 'combined'
),

later as (
    select
        instrument,
        occasion,
        occasion_number,
        count(*) as n,
        lower(occasion) = lower({{ option('headline') }}) as is_chosen,
        regexp_matches(lower(occasion), '^(post|end|eot|discharge|exit|final)') as is_an_end
    from sittings
    where occasion_number > 1
    group by instrument, occasion, occasion_number
),

schedules as (
    select
        instrument,
        count(*) as n_later,
        case
            when bool_or(is_chosen) then min(case when is_chosen then occasion_number end)
            when {{ option('headline') }} = 'last' then null
            when bool_or(is_an_end) then min(case when is_an_end then occasion_number end)
            -- Numbered sessions: people stop when they are done, so no one occasion is the end.
            when count(*) >= 3 and 3 * arg_max(n, occasion_number) < max(n) then null
            else max(occasion_number)
        end as end_number
    from later
    group by instrument
)

select
    later.instrument,
    later.occasion,
    later.occasion_number,
    row_number() over (partition by later.instrument order by later.occasion_number) as wave,
    schedules.n_later + 1 as n_waves,
    coalesce(later.occasion_number = schedules.end_number, false) as is_headline,
    schedules.end_number is null as ends_vary
from later
inner join schedules on later.instrument = schedules.instrument
