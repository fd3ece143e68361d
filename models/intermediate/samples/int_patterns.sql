{{ config(materialized='by_person') }}

with

assessments as (select * from {{ ref('int_assessments') }}),

lengths as (
    select
        instrument,
        count(*) as n_items
    from {{ ref('int_items') }}
    group by instrument
),

-- A total with an item or two beside it, such as the risk item, is no form with blanks.
answers as (
    select
        patterns.assessment_id,
        patterns.person_id,
        case
            when not patterns.has_supplied or 2 * array_length(patterns.codes) >= lengths.n_items
                then patterns.codes
        end as codes
    from {{ ref('int_pending_patterns') }} as patterns
    inner join lengths on patterns.instrument = lengths.instrument
)

select
    *,
    md5(person_id) as person_hash
from answers

union all

-- With scores alone, an assessment still counts in the statistics that need no answers.
select
    assessment_id,
    person_id,
    null as codes,
    md5(person_id) as person_hash
from assessments
where not has_items
