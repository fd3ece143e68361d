{{ config(materialized='by_person') }}

with

assessments as (select * from {{ ref('int_assessments') }}),

stored_assessments as (select * from {{ source('store', 'assessments') }}),

loads as (select * from {{ source('inputs', 'loads') }})

select
    assessments.assessment_id,
    assessments.episode_id,
    assessments.person_id,
    assessments.episode,
    assessments.service,
    assessments.arm,
    assessments.occasion,
    assessments.occasion_number,
    assessments.date,
    assessments.instrument,
    assessments.counts_for_change,
    assessments.is_placed_by_date,
    assessments.sitting_id,
    assessments.n_versions,
    assessments.has_items,
    assessments.first_load_id,
    loads.load_id,
    loads.file,
    stored_assessments.sheet,
    stored_assessments.line,
    assessments.placement,
    assessments.is_follow_up,
    assessments.is_in_treatment,
    assessments.is_after_death
from assessments
inner join stored_assessments
    on assessments.assessment_id = stored_assessments.assessment_id
inner join loads on stored_assessments.load_id = loads.load_id
