with

warnings as (select * from {{ ref('episode_warnings') }}),

-- A service whose figures are in doubt would also move the line that the others are held to.
pairs as (
    select * from {{ ref('person_change') }}
    where
        is_counted
        and change is not null
        and coalesce(service, '(no service)') not in (select warnings.service from warnings)
),

attributes as (select * from {{ ref('person_attributes') }}),

attribute_groups as (select * from {{ ref('int_attribute_groups') }}),

case_mix as (select * from {{ source('inputs', 'case_mix') }}),

-- A category is a term of 1. A number is two terms, "known" and its value, so
-- that people without it stay in the regression.
attribute_terms as (
    select
        attribute,
        value,
        case
            when number is null then attribute || '=' || attribute_group
            else attribute || ' known'
        end as term,
        1e0 as amount
    from attribute_groups
    where not is_numeric or number is not null
    union all
    select
        attribute,
        value,
        attribute || ' value' as term,
        number as amount
    from attribute_groups
    where number is not null
),

terms as (
    select distinct
        episode_id,
        '' as term,
        1e0 as amount
    from pairs
    union all
    select
        attributes.episode_id,
        attribute_terms.term,
        attribute_terms.amount
    from attributes
    inner join case_mix on attributes.attribute = case_mix.attribute
    inner join attribute_terms
        on
            attributes.attribute = attribute_terms.attribute
            and attributes.value = attribute_terms.value
)

select
    pairs.instrument,
    pairs.scale,
    pairs.service,
    pairs.quarter,
    one.term as term_1,
    other.term as term_2,
    sum(one.amount * other.amount) as total,
    sum(one.amount * other.amount * pairs.baseline_score) as total_x,
    sum(one.amount * other.amount * pairs.last_score) as total_y,
    sum(pairs.baseline_score * pairs.baseline_score) as sum_xx,
    sum(pairs.baseline_score * pairs.last_score) as sum_xy,
    sum(pairs.last_score * pairs.last_score) as sum_yy
from pairs
inner join terms as one on pairs.episode_id = one.episode_id
inner join terms as other
    on pairs.episode_id = other.episode_id and one.term <= other.term
group by
    pairs.instrument,
    pairs.scale,
    pairs.service,
    pairs.quarter,
    one.term,
    other.term
