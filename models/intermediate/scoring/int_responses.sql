{{ config(materialized='view') }}

select
    assessment_id,
    item_id,
    response,
    unread,
    is_applicable,
    points,
    category,
    status,
    is_under_closed_gate
from {{ ref('int_answer_points') }}

union all

select
    assessment_id,
    item_id,
    cast(category as double) as response,
    cast(null as varchar) as unread,
    is_applicable,
    cast(category as double) as points,
    category,
    case
        when not is_applicable then 'skipped'
        when category is null then 'missing'
        else 'answered'
    end as status,
    false as is_under_closed_gate
from {{ ref('int_derived_items') }}
