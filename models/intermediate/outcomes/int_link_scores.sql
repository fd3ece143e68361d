{{ config(materialized='by_person') }}

with

links as (
    select * from {{ ref('scales') }}
    where method = 'link'
),

assessments as (select * from {{ ref('int_assessments') }}),

from_items as (
    {{ of_pending_persons(ref('linked_scores')) }} and source = 'combined'
),

totals as (
    {{ of_pending_persons(ref('scores')) }} and source = 'supplied' and score is not null
),

candidates as (
    select
        from_items.name,
        from_items.sitting_id,
        null as instrument,
        null as total,
        from_items.theta,
        from_items.theta_se
    from from_items
    union all
    select
        members.name,
        assessments.sitting_id,
        totals.instrument,
        totals.score as total,
        null as theta,
        null as theta_se
    from totals
    inner join {{ source('inputs', 'link_members') }} as members
        on totals.instrument = members.instrument and totals.scale = members.scale
    inner join links on members.name = links.instrument
    inner join assessments on totals.assessment_id = assessments.assessment_id
),

-- Each instrument numbers its own dates, so a link must number its sittings anew.
sittings as (
    select
        candidates.*,
        assessments.episode_id,
        assessments.person_id,
        assessments.episode,
        assessments.service,
        assessments.arm,
        assessments.date,
        assessments.counts_for_change,
        assessments.is_in_treatment,
        assessments.is_follow_up,
        assessments.is_after_death,
        case when not assessments.is_placed_by_date then assessments.occasion end as label,
        dense_rank() over (
            partition by candidates.name, assessments.episode_id
            order by
                not (assessments.counts_for_change and assessments.is_in_treatment),
                case when not assessments.is_placed_by_date then assessments.occasion_number end,
                assessments.date,
                candidates.sitting_id
        ) as place
    from candidates
    inner join assessments on candidates.sitting_id = assessments.assessment_id
),

estimates as (
    select
        sittings.*,
        coalesce(sittings.theta, crosswalks.theta) as own_theta,
        coalesce(sittings.theta_se, crosswalks.theta_se) as own_se,
        row_number() over (
            partition by sittings.name, sittings.sitting_id
            order by
                coalesce(sittings.theta_se, crosswalks.theta_se) asc nulls last,
                sittings.instrument asc
        ) as preference
    from sittings
    left join {{ ref('crosswalks') }} as crosswalks
        on
            sittings.name = crosswalks.name
            and sittings.instrument = crosswalks.instrument
            and floor(sittings.total + 0.5) = crosswalks.score
            and coalesce((crosswalks.occasion = 'baseline') = (sittings.place = 1), true)
)

select
    estimates.sitting_id as assessment_id,
    estimates.episode_id,
    estimates.person_id,
    estimates.episode,
    estimates.service,
    estimates.arm,
    links.instrument,
    links.scale,
    coalesce(estimates.label, cast(estimates.place as varchar)) as occasion,
    estimates.place as occasion_number,
    estimates.date,
    estimates.own_theta as score,
    links.cutoff as own_cutoff,
    cast(null as varchar) as band,
    estimates.own_theta as theta,
    estimates.own_se as theta_se,
    cast(null as varchar) as theta_band,
    estimates.own_theta >= links.cutoff as meets_cutoff,
    estimates.counts_for_change,
    estimates.is_in_treatment,
    estimates.is_follow_up,
    estimates.is_after_death
from estimates
inner join links on estimates.name = links.instrument
where estimates.preference = 1 and estimates.own_theta is not null
