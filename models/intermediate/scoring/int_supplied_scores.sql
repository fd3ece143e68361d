with

given as (select * from {{ source('store', 'supplied') }}),

assessments as (select * from {{ ref('int_assessments') }}),

scales as (select * from {{ ref('int_scales') }}),

lookups as (select * from {{ ref('int_lookup_steps') }}),

-- A number that a scale's table takes, and never gives, is a raw score.
supplied as (
    select
        assessments.assessment_id,
        assessments.occasion_number,
        scales.scale_id,
        given.unread,
        coalesce(lookups.score, given.score) as score
    from given
    inner join assessments on given.assessment_id = assessments.supplied_id
    inner join scales on assessments.instrument = scales.instrument and given.scale = scales.scale
    left join lookups
        on scales.scale_id = lookups.scale_id and given.score = lookups.raw and lookups.is_only_raw
),

-- Each whole score with the next, so that a prorated one can be placed between them.
steps as (
    select
        *,
        lead(score) over rising as next_score,
        lead(theta) over rising as next_theta,
        lead(theta_se) over rising as next_theta_se
    from {{ ref('crosswalks') }}
    window rising as (partition by name, instrument, occasion order by score)
),

placed as (
    select
        supplied.assessment_id,
        scales.scale_id,
        supplied.score,
        supplied.unread,
        steps.theta,
        steps.theta_se,
        coalesce(steps.next_theta - steps.theta, 0) as theta_step,
        coalesce(steps.next_theta_se - steps.theta_se, 0) as theta_se_step,
        coalesce((supplied.score - steps.score) / (steps.next_score - steps.score), 0) as share,
        coalesce(supplied.score between scales.lowest_score and scales.highest_score, false)
            as is_valid
    from supplied
    inner join scales on supplied.scale_id = scales.scale_id
    left join steps
        on
            scales.instrument || '.' || scales.scale = steps.name
            and (
                steps.occasion is null
                or (steps.occasion = 'baseline') = coalesce(supplied.occasion_number = 1, false)
            )
            and supplied.score >= steps.score
            and (supplied.score < steps.next_score or supplied.score = steps.score)
)

select
    assessment_id,
    scale_id,
    is_valid,
    score,
    unread,
    theta + share * theta_step as theta,
    theta_se + share * theta_se_step as theta_se
from placed
