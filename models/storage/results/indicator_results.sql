with

indicators as (select * from {{ source('inputs', 'indicators') }}),

results as not materialized (
    select
        results.*,
        indicators.outcome,
        indicators.name,
        indicators.kind,
        indicators.missing_is_not_met,
        case results.status when 'met' then 1e0 when 'not_met' then 0e0 end as seen_value,
        results.status = 'missing' and results.reason_code != 'no_threshold' as is_unseen
    from {{ ref('indicator_episodes') }} as results
    inner join indicators
        on results.standard = indicators.standard and results.indicator = indicators.indicator
    where results.status != 'left_out'
),

-- At a review, someone unseen counts as the share met among the seen who were like them.
likes as (
    select
        outcome,
        met_earlier,
        had_left,
        case when count(seen_value) >= 10 then avg(seen_value) else 0 end as share_met
    from results
    where kind = 'at_review'
    group by outcome, met_earlier, had_left
),

-- A result is in doubt if a scale that it rests on is.
doubts_of_scales as (
    select
        indicators.outcome,
        doubts.*
    from {{ ref('score_doubts') }} as doubts
    inner join indicators
        on doubts.instrument = indicators.instrument and doubts.scale = indicators.scale
    where indicators.judges_scores
    union all
    select
        indicators.outcome,
        doubts.*
    from {{ ref('score_doubts') }} as doubts
    inner join {{ ref('standard_scores') }} as scores
        on
            doubts.episode_id = scores.episode_id
            and doubts.instrument = scores.instrument
            and doubts.scale = scores.scale
    inner join indicators
        on scores.standard = indicators.standard and indicators.kind in {{ kinds_of_measures() }}
),

doubts as (
    select
        outcome,
        episode_id,
        bool_or(is_switched) as is_switched,
        bool_or(is_suspect) as is_suspect
    from doubts_of_scales
    group by outcome, episode_id
),

late as (
    select
        service,
        max(proposed) as days
    from {{ ref('int_late_endings') }}
    group by service
),

valued as (
    select
        *,
        case when is_unseen and missing_is_not_met then 0 else seen_value end as value
    from results
)

select
    valued.outcome,
    valued.name,
    'share' as unit,
    'higher' as better_is,
    valued.episode_id,
    valued.person_id,
    valued.episode,
    valued.service,
    valued.date,
    valued.known_on,
    case when valued.seen_value is not null then 'counted' else valued.status end as status,
    valued.reason_code,
    valued.reason,
    valued.baseline_score as baseline,
    valued.value,
    case when valued.is_unseen then 0 else valued.seen_value end as cautious_value,
    coalesce(case when valued.is_unseen then likes.share_met end, valued.value) as estimated_value,
    coalesce(measures.is_paired, valued.seen_value is not null) as is_followed,
    -- Until entry_days is set, the value proposed for it says which results could still change.
    coalesce(
        valued.kind in ('stayed_days', 'ended_as', 'no_return_days')
        and date_diff('day', valued.known_on, clock.as_of) < late.days,
        false
    ) as is_provisional,
    coalesce(doubts.is_switched, false) as is_switched,
    coalesce(doubts.is_suspect, false) as is_suspect
from valued
cross join {{ ref('int_clock') }} as clock
left join late on coalesce(valued.service, '(no service)') = late.service
left join likes
    on
        valued.outcome = likes.outcome
        and valued.met_earlier is not distinct from likes.met_earlier
        and valued.had_left = likes.had_left
left join doubts on valued.outcome = doubts.outcome and valued.episode_id = doubts.episode_id
left join {{ ref('standard_outcomes') }} as measures
    on
        case when valued.kind in {{ kinds_of_measures() }} then valued.standard end
        = measures.standard
        and valued.person_id = measures.person_id
        and valued.episode = measures.episode
