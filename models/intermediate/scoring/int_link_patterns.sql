{{ config(materialized='view') }}

with

patterns as (select * from {{ ref('int_pending_patterns') }}),

assessments as (select * from {{ ref('int_assessments') }}),

members as (select * from {{ source('inputs', 'link_members') }}),

sittings as (
    select
        members.name,
        assessments.episode_id,
        bool_and(assessments.is_placed_by_date) as is_placed_by_date,
        min(assessments.date) as sitting_date,
        min(assessments.assessment_id) as assessment_id,
        min(assessments.occasion_number) as occasion_number,
        array_agg(
            struct_pack(instrument := patterns.instrument, codes := patterns.codes)
        ) as parts
    from patterns
    inner join members on patterns.instrument = members.instrument
    inner join assessments on patterns.assessment_id = assessments.assessment_id
    group by members.name, assessments.episode_id, assessments.sitting_id
)

select
    name,
    assessment_id,
    parts,
    -- Each instrument numbers its own dates, so a link must number its sittings anew.
    case
        when is_placed_by_date
            then row_number() over (
                partition by name, episode_id, is_placed_by_date order by sitting_date
            )
        else occasion_number
    end as occasion_number
from sittings
