{{ config(materialized='by_person') }}

with

estimates as (select * from {{ ref('linked_estimates') }}),

assessments as (select * from {{ ref('int_assessments') }})

select
    estimates.name,
    estimates.source,
    assessments.sitting_id,
    assessments.episode_id,
    assessments.person_id,
    assessments.episode,
    assessments.service,
    assessments.arm,
    case
        when assessments.is_placed_by_date then cast(estimates.occasion_number as varchar)
        else assessments.occasion
    end as occasion,
    estimates.occasion_number,
    assessments.date,
    assessments.counts_for_change,
    assessments.is_follow_up,
    assessments.is_placed_by_date,
    estimates.theta,
    estimates.theta_se,
    estimates.rasch_theta,
    estimates.calibration_id
from estimates
inner join assessments on estimates.assessment_id = assessments.assessment_id
