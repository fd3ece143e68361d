{{ config(materialized='by_person') }}

with

from_items as (select * from {{ ref('int_scale_scores') }}),

supplied as (select * from {{ ref('int_supplied_scores') }}),

assessments as (select * from {{ ref('int_assessments') }}),

scales as (select * from {{ ref('int_scales') }}),

traits as (select * from {{ ref('trait_estimates') }}),

bands as (
    select * from {{ ref('band_limits') }}
    where is_declared
),

own_cutoffs as (
    select
        attributes.episode_id,
        cutoffs.instrument,
        cutoffs.scale,
        max(cutoffs.cutoff) as cutoff
    from {{ ref('person_attributes') }} as attributes
    inner join {{ ref('stg_cutoffs') }} as cutoffs
        on
            lower(attributes.attribute) = lower(cutoffs.attribute)
            and lower(attributes.value) = lower(cutoffs.value)
    where attributes.episode_id is not null
    group by attributes.episode_id, cutoffs.instrument, cutoffs.scale
),

-- The version in use, or the row that says why there is none.
calibrations as (
    select * from {{ ref('calibration_fits') }}
    where is_current
),

-- What the items say stands. A supplied score counts where they are too few, or absent.
either as (
    select
        from_items.n_answered,
        from_items.n_applicable,
        from_items.score as item_score,
        from_items.status as item_status,
        supplied.score as supplied_score,
        supplied.unread as supplied_text,
        supplied.theta as supplied_theta,
        supplied.theta_se as supplied_theta_se,
        coalesce(from_items.assessment_id, supplied.assessment_id) as assessment_id,
        coalesce(from_items.scale_id, supplied.scale_id) as scale_id,
        coalesce(supplied.is_valid, false)
        and coalesce(from_items.status, 'incomplete') = 'incomplete' as takes_supplied
    from from_items
    full outer join supplied
        on
            from_items.assessment_id = supplied.assessment_id
            and from_items.scale_id = supplied.scale_id
),

scale_scores as (
    select
        either.assessment_id,
        either.n_answered,
        either.n_applicable,
        either.supplied_score,
        either.supplied_text,
        scales.instrument,
        scales.scale,
        scales.cutoff,
        scales.model,
        case when either.takes_supplied then either.supplied_score else either.item_score end
            as score,
        case
            when either.takes_supplied then 'scored'
            else coalesce(either.item_status, 'incomplete')
        end as status,
        case
            when either.takes_supplied or either.item_status is null then 'supplied' else 'items'
        end as source,
        {%- for name in ['theta', 'theta_se'] %}
            coalesce(
                case when either.takes_supplied then either.supplied_{{ name }} end,
                traits.{{ name }}
            ) as {{ name }}{% if not loop.last %},{% endif %}
        {%- endfor %}
    from either
    inner join scales on either.scale_id = scales.scale_id
    left join traits
        on either.assessment_id = traits.assessment_id and scales.position = traits.scale_position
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
    scale_scores.instrument,
    scale_scores.scale,
    scale_scores.score,
    scale_scores.n_answered,
    scale_scores.n_applicable,
    scale_scores.status,
    scale_scores.source,
    scale_scores.supplied_score,
    scale_scores.supplied_text,
    bands.band,
    scale_scores.score >= coalesce(own_cutoffs.cutoff, scale_scores.cutoff) as meets_cutoff,
    scale_scores.theta,
    scale_scores.theta_se,
    50 + 10 * scale_scores.theta / calibrations.prior_sd as t_score,
    theta_bands.band as theta_band,
    case
        when scale_scores.theta is not null then calibrations.calibration_id
    end as calibration_id,
    case
        when scale_scores.theta is not null then 'scored'
        when scale_scores.model is null then 'no_model'
        when scale_scores.status in ('invalid_profile', 'not_applicable')
            then scale_scores.status
        when calibrations.is_active then 'no_answers'
        else 'not_calibrated'
    end as theta_status,
    coalesce(own_cutoffs.cutoff, scale_scores.cutoff) as own_cutoff,
    assessments.is_follow_up,
    assessments.is_in_treatment,
    assessments.is_after_death
from scale_scores
inner join assessments on scale_scores.assessment_id = assessments.assessment_id
left join own_cutoffs
    on
        assessments.episode_id = own_cutoffs.episode_id
        and scale_scores.instrument = own_cutoffs.instrument
        and scale_scores.scale = own_cutoffs.scale
left join calibrations
    on calibrations.name = scale_scores.instrument || '.' || scale_scores.scale
left join bands
    on
        scale_scores.instrument = bands.instrument
        and scale_scores.scale = bands.scale
        and scale_scores.score >= bands.score_from
        and scale_scores.score < coalesce(bands.score_to, 1e300)
left join bands as theta_bands
    on
        scale_scores.instrument = theta_bands.instrument
        and scale_scores.scale = theta_bands.scale
        and scale_scores.theta >= theta_bands.theta_floor
        and scale_scores.theta < theta_bands.theta_ceiling
