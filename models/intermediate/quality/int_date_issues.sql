{{ config(materialized='view') }}

with

of_assessments as (select * from {{ ref('int_person_issues') }}),

-- A date that is reported as far in the past is not reported again.
strays as (
    select distinct 'person ' || dates.person_id || ' on ' || cast(dates.day as varchar) as place
    from {{ ref('int_dates') }} as dates
    cross join {{ ref('int_clock') }} as clock
    where dates.day > clock.last_day or (
        dates.day < clock.first_day
        and dates.field in ('date', 'end_date')
        and dates.person_id not in (
            select of_assessments.person_id from of_assessments
            where of_assessments.issue = 'date_far_in_the_past'
        )
    )
)

select {{ issue_columns(
    'issue', "min('person ' || person_id || ' at ' || occasion)", 'instrument'
) }}
from of_assessments
group by issue, instrument
union all
select {{ issue_columns("'stray_dates'", 'min(place)') }}
from strays
