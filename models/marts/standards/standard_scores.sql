with

-- A link's cutoff is a θ, which is known only once the link is calibrated.
choices as (
    select
        declared.*,
        coalesce(declared.cutoff, scales.cutoff) as own_cutoff,
        scales.method = 'link' as is_link
    from {{ source('inputs', 'standard_measures') }} as declared
    left join {{ ref('scales') }} as scales
        on declared.instrument = scales.instrument and declared.scale = scales.scale
),

problems as (select * from {{ source('inputs', 'standard_problems') }}),

episodes as (select * from {{ ref('episodes') }}),

scales as (
    select distinct
        instrument,
        scale
    from choices
),

scopes as (
    {{ standard_services() }}
),

ends as (
    select
        scores.episode_id,
        scores.instrument,
        scores.scale,
        arg_min(scores.score, scores.occasion_number) as first_score,
        case when count(*) > 1 then arg_max(scores.score, scores.occasion_number) end as last_score,
        case when count(*) > 1 then max(scores.date) end as last_date,
        sqrt(
            power(arg_min(scores.theta_se, scores.occasion_number), 2)
            + power(arg_max(scores.theta_se, scores.occasion_number), 2)
        ) as theta_change_se
    from {{ ref('int_all_scores') }} as scores
    inner join scales on scores.instrument = scales.instrument and scores.scale = scales.scale
    inner join episodes on scores.episode_id = episodes.episode_id
    where
        scores.counts_for_change
        and scores.is_in_treatment
        and not coalesce(scores.date < episodes.referral_date, false)
    group by scores.episode_id, scores.instrument, scores.scale
),

called_for as (
    select distinct
        given.problem,
        problems.standard,
        problems.measure,
        problems.choice_number
    from (select distinct problem from episodes) as given
    inner join problems on {{ is_problem('given.problem', 'problems.problem') }}
),

-- The first scale that suits the problem and has two scores, or else the last in the list.
candidates as (
    select
        choices.*,
        episodes.episode_id,
        episodes.person_id,
        episodes.episode,
        episodes.service,
        ends.first_score,
        ends.last_score,
        ends.last_date,
        coalesce(
            choices.reliable_change, case when choices.is_link then 1.96 * ends.theta_change_se end
        ) as threshold,
        case when choices.is_higher_worse then 1 else -1 end
        * round(ends.first_score - ends.last_score, 9) as gain,
        row_number() over (
            partition by choices.standard, choices.measure, episodes.person_id, episodes.episode
            order by choices.choice_number
        ) as preference
    from episodes
    cross join choices
    left join ends
        on
            episodes.episode_id = ends.episode_id
            and choices.instrument = ends.instrument
            and choices.scale = ends.scale
    left join called_for
        on
            episodes.problem = called_for.problem
            and choices.standard = called_for.standard
            and choices.measure = called_for.measure
            and choices.choice_number = called_for.choice_number
    left join scopes on choices.standard = scopes.standard
    where {{ is_within('scopes', 'episodes.service') }} and (
        choices.is_last
        or (ends.last_score is not null and (choices.is_for_all or called_for.problem is not null))
    )
)

select
    standard,
    episode_id,
    person_id,
    episode,
    measure,
    instrument,
    scale,
    first_score,
    last_score,
    own_cutoff as cutoff,
    (first_score >= own_cutoff) = is_higher_worse as was_case,
    case
        when last_score is null then null
        when gain > 0 and round(100 * gain - goal_percent * abs(first_score), 6) >= 0 then true
        when goal_percent is not null and goal_score is null then false
        else (last_score >= coalesce(goal_score, own_cutoff)) != is_higher_worse
    end as meets_goal,
    case
        when gain >= threshold then 'improved'
        when -gain >= threshold then 'deteriorated'
        when abs(gain) < threshold then 'unchanged'
    end as reliable_change,
    last_date,
    service
from candidates
where preference = 1
