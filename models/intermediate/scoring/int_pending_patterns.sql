with

responses as (select * from {{ ref('int_responses') }}),

items as (select * from {{ ref('int_items') }}),

assessments as (select * from {{ ref('int_assessments') }}),

invalid as (select * from {{ ref('int_invalid_assessments') }}),

-- A code is 256 x the item's position, plus its category, or 255 if the item
-- does not apply. A missing answer has no code.
patterns as (
    select
        responses.assessment_id,
        array_agg(
            cast(
                256 * items.position + coalesce(responses.category, 255)
                as integer
            )
        ) as codes
    from responses
    inner join items on responses.item_id = items.item_id
    where responses.category is not null or not responses.is_applicable
    group by responses.assessment_id
)

select
    assessments.assessment_id,
    assessments.person_id,
    assessments.instrument,
    assessments.occasion_number,
    assessments.supplied_id is not null as has_supplied,
    patterns.codes
from patterns
inner join assessments on patterns.assessment_id = assessments.assessment_id
left join invalid on patterns.assessment_id = invalid.assessment_id
where invalid.assessment_id is null
