{{ config(materialized='view') }}

with

pending as (
    select * from {{ ref('int_assessments') }}
    where has_items
),

assessments as (select * from {{ source('store', 'assessments') }}),

layout as (select * from {{ source('store', 'layout') }}),

items as (select * from {{ ref('int_items') }}),

loaded as (
    select distinct
        load_id,
        instrument
    from layout
),

-- An item that a file had no column for has no slot, and so no answer.
slots as (
    select
        loaded.load_id,
        loaded.instrument,
        items.item_id,
        cast(layout.slot as integer) as slot
    from loaded
    inner join items on loaded.instrument = items.instrument
    left join layout
        on
            loaded.load_id = layout.load_id
            and items.instrument = layout.instrument
            and items.item = layout.item
    where items.kind != 'derived'
)

select
    assessments.assessment_id,
    slots.item_id,
    list_extract(assessments.responses, slots.slot) as response,
    list_extract(assessments.unread, slots.slot) as unread
from assessments
inner join slots
    on
        assessments.load_id = slots.load_id
        and assessments.instrument = slots.instrument
where assessments.assessment_id in (select pending.assessment_id from pending)
