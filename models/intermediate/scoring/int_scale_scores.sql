{{ config(materialized='view') }}

with

item_scores as (select * from {{ ref('int_item_scores') }}),

invalid as (select * from {{ ref('int_invalid_assessments') }}),

scales as (select * from {{ ref('int_scales') }}),

parts as (
    select
        whole.scale_id,
        whole.min_answered,
        part.scale_id as part_id
    from {{ ref('stg_scale_members') }} as members
    inner join scales as whole
        on members.instrument = whole.instrument and members.scale = whole.scale
    inner join scales as part
        on members.instrument = part.instrument and members.member = part.scale
    where whole.method = 'mean_of_scales'
),

means_of_scales as (
    select
        item_scores.assessment_id,
        parts.scale_id,
        cast(sum(item_scores.n_applicable) as integer) as n_applicable,
        cast(sum(item_scores.n_answered) as integer) as n_answered,
        case
            when count(item_scores.score) >= round(
                max(parts.min_answered)
                * count(case when item_scores.n_applicable > 0 then 1 end),
                9
            ) then round(avg(item_scores.score), 9)
        end as score
    from item_scores
    inner join parts on item_scores.scale_id = parts.part_id
    group by item_scores.assessment_id, parts.scale_id
),

every_scale as (
    select
        assessment_id,
        scale_id,
        n_applicable,
        n_answered,
        score,
        status
    from item_scores
    union all
    select
        assessment_id,
        scale_id,
        n_applicable,
        n_answered,
        score,
        case when score is null then 'incomplete' else 'scored' end as status
    from means_of_scales
)

select
    every_scale.assessment_id,
    every_scale.scale_id,
    every_scale.n_applicable,
    every_scale.n_answered,
    case when invalid.assessment_id is null then every_scale.score end as score,
    case
        when invalid.assessment_id is null then every_scale.status
        else 'invalid_profile'
    end as status
from every_scale
left join invalid on every_scale.assessment_id = invalid.assessment_id
