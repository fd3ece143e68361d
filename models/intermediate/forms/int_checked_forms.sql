{{ config(materialized='by_person') }}

with

-- On a form of under five answers, it is usual for all to be alike, or for none to change.
forms as (
    select
        assessments.episode_id,
        assessments.person_id,
        assessments.service,
        assessments.instrument,
        assessments.occasion_number,
        patterns.has_one_response as is_straight_lined,
        patterns.has_one_response and patterns.has_only_ends
        and least(patterns.n_reversed, patterns.n_given - patterns.n_reversed) >= 2
            as is_contradictory,
        patterns.share_of_points,
        patterns.fingerprint
    from {{ ref('int_pending_patterns') }} as patterns
    inner join {{ ref('int_assessments') }} as assessments
        on patterns.assessment_id = assessments.assessment_id
    where patterns.n_given >= 5 and assessments.counts_for_change and assessments.is_in_treatment
),

in_order as (
    select
        *,
        abs(fingerprint - lag(fingerprint) over course) < 1e-9 as is_as_before,
        abs(share_of_points - lag(share_of_points) over course) as distance,
        lag(occasion_number) over course is not null
        and lead(occasion_number) over course is null as is_last
    from forms
    window course as (partition by episode_id, instrument order by occasion_number)
)

select
    episode_id,
    person_id,
    service,
    instrument,
    is_last,
    is_straight_lined,
    is_contradictory,
    is_as_before and not is_straight_lined as is_repeated,
    not is_as_before and distance <= 0.08 as is_nearly_repeated,
    round(share_of_points, 2) as share_of_points
from in_order
where is_last or is_contradictory
