with

later as (
    select distinct
        instrument,
        occasion,
        occasion_number,
        {{ option('headline') }} as headline
    from {{ ref('stg_assessments') }}
    where occasion_number > 1
)

select
    instrument,
    {{ occasion_that_ends_treatment() }} as end_number
from later
group by instrument
having {{ occasion_that_ends_treatment() }} is not null
