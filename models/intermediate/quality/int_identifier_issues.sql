{{ config(materialized='view') }}

with

assessments as (select * from {{ ref('assessments') }}),

lookalikes as (
    select
        min(person_id) as one,
        max(person_id) as other
    from assessments
    group by regexp_replace(lower(person_id), '[.]0+$|\b0+', '', 'g')
    having min(person_id) != max(person_id)
),

names as (
    select
        'service' as field,
        service as label
    from assessments
    union distinct
    select
        'arm' as field,
        arm as label
    from assessments
),

lookalike_names as (
    select min(label) || ' and ' || max(label) as pair
    from names
    group by field, regexp_replace(lower(label), '[ ._-]|\b0+', '', 'g')
    having count(label) > 1
),

-- As when a file is loaded, a few people who moved are not a pattern.
moves as (
    select
        min(service) as one,
        max(service) as other
    from {{ source('store', 'visits') }}
    where person_id is not null and not {{ option('has_person_ids') }}
    group by person_id, coalesce(episode, '1')
    having min(service) != max(service)
)

select {{ issue_columns("'lookalike_identifiers'", "min(one || ' and ' || other)") }}
from lookalikes
union all
select {{ issue_columns("'lookalike_names'", 'min(pair)') }}
from lookalike_names
union all
select {{ issue_columns("'identifiers_at_two_services'", "one || ' and ' || other") }}
from moves
group by one, other
having count(*) >= 3
