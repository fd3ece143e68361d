{{ config(materialized='view') }}

with

scores as not materialized (select * from {{ ref('scores') }}),

multiplied as (
    select * from {{ ref('int_scales') }}
    where multiplier > 1
),

cutoffs as (select * from {{ ref('stg_cutoffs') }}),

attributes as not materialized (select * from {{ ref('person_attributes') }}),

changes as not materialized (select * from {{ ref('person_change') }}),

varying as (
    select distinct
        instrument,
        scale,
        attribute
    from cutoffs
),

known as (
    select distinct
        attributes.episode_id,
        cutoffs.instrument,
        cutoffs.scale
    from attributes
    inner join cutoffs
        on
            lower(attributes.attribute) = lower(cutoffs.attribute)
            and lower(attributes.value) = lower(cutoffs.value)
)

-- File by file: the upper half of an assessment's id is its load.
select {{ issue_columns(
    "'totals_not_multiplied'",
    "scores.scale || ' never passes ' || " ~ plain('max(scores.score)') ~ " || ' of ' || "
    ~ plain('max(multiplied.highest_score)'),
    'scores.instrument', n_of='count(*)'
) }}
from scores
inner join multiplied
    on scores.instrument = multiplied.instrument and scores.scale = multiplied.scale
where scores.source = 'supplied' and scores.score is not null
group by scores.instrument, scores.scale, scores.assessment_id >> 32
having
    count(*) >= 5
    and bool_and(scores.score * multiplied.multiplier <= multiplied.highest_score)
    and bool_or(scores.score % multiplied.multiplier != 0)

union all

select {{ issue_columns(
    "'cutoff_attribute_unknown'",
    "'the cutoff of ' || changes.scale || ' depends on ' || max(varying.attribute)",
    'changes.instrument', n='count(*) - count(known.episode_id)', n_of='count(*)'
) }}
from changes
inner join varying on changes.instrument = varying.instrument and changes.scale = varying.scale
left join known
    on
        changes.episode_id = known.episode_id
        and changes.instrument = known.instrument
        and changes.scale = known.scale
group by changes.instrument, changes.scale
