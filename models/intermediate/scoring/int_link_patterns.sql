{{ config(materialized='view') }}

with

patterns as (select * from {{ ref('int_pending_patterns') }}),

members as (select * from {{ source('inputs', 'link_members') }})

select
    members.name,
    patterns.sitting_id,
    min(patterns.assessment_id) as assessment_id,
    min(patterns.occasion_number) as occasion_number,
    array_agg(
        struct_pack(instrument := patterns.instrument, codes := patterns.codes)
    ) as parts
from patterns
inner join members on patterns.instrument = members.instrument
group by members.name, patterns.sitting_id
