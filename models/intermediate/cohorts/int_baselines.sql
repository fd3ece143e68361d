with

scores as (
    {{ of_pending_persons(ref('int_all_scores')) }} and not is_follow_up and not is_after_death
),

clocks as (select distinct after from {{ source('inputs', 'reviews') }}),

candidates as (
    select
        scores.episode_id,
        scores.person_id,
        scores.episode,
        scores.service,
        scores.arm,
        scores.instrument,
        scores.scale,
        clocks.after,
        scores.date as baseline_date,
        scores.score as baseline_score,
        scores.theta as baseline_theta,
        scores.theta_se as baseline_theta_se,
        case clocks.after
            when 'start' then episodes.started_on
            when 'end' then episodes.ended_on
            else scores.date
        end as day_zero,
        row_number() over (
            partition by scores.episode_id, scores.instrument, scores.scale, clocks.after
            order by
                scores.date asc, scores.occasion_number asc nulls last, scores.assessment_id asc
        ) as from_first
    from scores
    cross join clocks
    inner join {{ ref('episodes') }} as episodes on scores.episode_id = episodes.episode_id
    inner join {{ ref('scales') }} as scales
        on scores.instrument = scales.instrument and scores.scale = scales.scale
    where
        scores.date is not null and episodes.started_on is not null
        and case
            when clocks.after = 'first_case' then scores.meets_cutoff = (scales.higher_is = 'worse')
            else {{ is_early_enough_for_baseline('scores.date', 'episodes.started_on') }}
        end
)

select * from candidates
where from_first = 1
