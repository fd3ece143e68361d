with

standards as (select * from {{ source('inputs', 'standards') }}),

episodes as (select * from {{ ref('episodes') }}),

not_covered as (
    select distinct
        given.problem,
        problems.standard
    from (select distinct problem from episodes) as given
    inner join {{ source('inputs', 'standard_problems') }} as problems
        on {{ is_problem('given.problem', 'problems.problem') }}
    where problems.measure is null
),

together as (
    select
        standard,
        person_id,
        episode,
        case when bool_or(was_case) or count(was_case) = count(*) then bool_or(was_case) end
            as was_case,
        count(last_score) = count(*) as is_paired,
        count(reliable_change) = count(*) as is_rated,
        bool_and(meets_goal) as meets_goal,
        bool_or(reliable_change = 'improved') as any_improved,
        bool_or(reliable_change = 'deteriorated') as any_deteriorated
    from {{ ref('standard_scores') }}
    group by standard, person_id, episode
),

judged as (
    select
        together.*,
        episodes.episode_id,
        episodes.service,
        episodes.state,
        episodes.quarter,
        coalesce(episodes.ended_on, episodes.last_date, episodes.referral_date) as ended_on,
        not_covered.problem is null as is_covered,
        together.is_paired and together.was_case and together.meets_goal as has_recovered,
        case
            when not together.is_rated then null
            when together.any_improved and not together.any_deteriorated then 'improved'
            when together.any_deteriorated and not together.any_improved then 'deteriorated'
            else 'unchanged'
        end as way,
        case
            when episodes.state = 'open' then 'open'
            when not episodes.is_counted then 'in_doubt'
            when episodes.state = 'unknown' then 'no_end_recorded'
            when episodes.state = 'lapsed' and not standards.counts_lapsed then 'lapsed'
            when episodes.n_sessions < standards.min_sessions then 'too_few_sessions'
            when not (together.is_paired or standards.counts_unpaired) then 'unpaired'
            else 'finished'
        end as status
    from together
    inner join standards on together.standard = standards.standard
    inner join episodes
        on together.person_id = episodes.person_id and together.episode = episodes.episode
    left join not_covered
        on together.standard = not_covered.standard and episodes.problem = not_covered.problem
)

select
    standard,
    episode_id,
    person_id,
    episode,
    service,
    quarter,
    status = 'finished' as is_finished,
    was_case,
    is_paired,
    case when status = 'finished' then has_recovered end as recovered,
    case when status = 'finished' then way end as reliable_change,
    case when status = 'finished' then has_recovered and way = 'improved' end
        as reliably_recovered,
    is_covered,
    status,
    ended_on
from judged
