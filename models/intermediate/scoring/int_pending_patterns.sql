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
        ) as codes,
        {%- set is_given = "items.kind = 'item' and responses.status = 'answered'" %}
        count(case when {{ is_given }} then 1 end) as n_given,
        count(case when {{ is_given }} and items.is_reversed then 1 end) as n_reversed,
        min(case when {{ is_given }} then responses.response end) as least_response,
        max(case when {{ is_given }} then responses.response end) as greatest_response,
        bool_and(responses.response in (items.lowest, items.highest)) as has_only_ends,
        sum(case when {{ is_given }} then responses.points end)
        / nullif(sum(case when {{ is_given }} then items.top_points end), 0) as share_of_points,
        -- No two sets of whole answers give the same sum with these weights.
        sum(case when {{ is_given }} then (1 + responses.response) * sin(items.position) end)
            as fingerprint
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
    patterns.codes,
    patterns.n_given,
    patterns.n_reversed,
    patterns.least_response = patterns.greatest_response as has_one_response,
    patterns.has_only_ends,
    patterns.share_of_points,
    patterns.fingerprint
from patterns
inner join assessments on patterns.assessment_id = assessments.assessment_id
left join invalid on patterns.assessment_id = invalid.assessment_id
where invalid.assessment_id is null
