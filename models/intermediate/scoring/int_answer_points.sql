{{ config(materialized='view') }}

with

answers as (select * from {{ ref('int_answers') }}),

item_keys as (select * from {{ ref('int_item_keys') }}),

skips as (select * from {{ ref('int_skips') }}),

keyed as (
    select
        answers.assessment_id,
        answers.item_id,
        answers.response,
        answers.unread,
        item_keys.points,
        item_keys.category,
        skips.fill_points,
        skips.fill_category,
        answers.response is null and answers.unread is null as is_blank,
        not coalesce(skips.is_not_applicable, false) as is_applicable
    from answers
    left join item_keys
        on
            answers.item_id = item_keys.item_id
            and answers.response = item_keys.response
    left join skips
        on
            answers.assessment_id = skips.assessment_id
            and answers.item_id = skips.item_id
)

select
    assessment_id,
    item_id,
    response,
    unread,
    is_applicable,
    case
        when not is_applicable then null
        when is_blank then fill_points
        else points
    end as points,
    case
        when not is_applicable then null
        when is_blank then fill_category
        else category
    end as category,
    case
        when not is_applicable then 'skipped'
        when points is not null then 'answered'
        when not is_blank then 'invalid'
        when fill_points is not null then 'skipped'
        else 'missing'
    end as status,
    not is_blank and (
        not is_applicable or coalesce(points != fill_points, false)
    ) as is_under_closed_gate
from keyed
