{{ config(materialized='by_person') }}

with

scale_scores as (select * from {{ ref('int_scale_scores') }}),

assessments as (select * from {{ ref('int_pending_assessments') }}),

scales as (select * from {{ ref('int_scales') }}),

traits as (select * from {{ ref('trait_estimates') }}),

bands as (
    select * from {{ ref('band_limits') }}
    where is_declared
),

-- The version in use, or the row that says why there is none.
calibrations as (
    select * from {{ ref('calibration_versions') }}
    where result = 'calibration' and is_current
)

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
    assessments.counts_for_change,
    assessments.is_placed_by_date,
    scales.instrument,
    scales.scale,
    scale_scores.score,
    scale_scores.n_answered,
    scale_scores.n_applicable,
    scale_scores.status,
    bands.band,
    scale_scores.score >= scales.cutoff as meets_cutoff,
    traits.theta,
    traits.theta_se,
    50 + 10 * traits.theta / calibrations.prior_sd as t_score,
    theta_bands.band as theta_band,
    case
        when traits.theta is not null then calibrations.calibration_id
    end as calibration_id,
    case
        when traits.theta is not null then 'scored'
        when scales.model is null then 'no_model'
        when scale_scores.status in ('invalid_profile', 'not_applicable')
            then scale_scores.status
        when calibrations.is_active then 'no_answers'
        else 'not_calibrated'
    end as theta_status
from scale_scores
inner join assessments on scale_scores.assessment_id = assessments.assessment_id
inner join scales on scale_scores.scale_id = scales.scale_id
left join calibrations
    on calibrations.name = scales.instrument || '.' || scales.scale
left join traits
    on
        scale_scores.assessment_id = traits.assessment_id
        and scales.position = traits.scale_position
left join bands
    on
        scales.instrument = bands.instrument
        and scales.scale = bands.scale
        and scale_scores.score >= bands.score_from
        and scale_scores.score < coalesce(bands.score_to, 1e300)
left join bands as theta_bands
    on
        scales.instrument = theta_bands.instrument
        and scales.scale = theta_bands.scale
        and traits.theta >= theta_bands.theta_floor
        and traits.theta < theta_bands.theta_ceiling
