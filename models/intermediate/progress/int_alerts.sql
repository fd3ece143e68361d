with

open_episodes as (
    select * from {{ ref('episodes') }}
    where state = 'open'
),

risk_answers as (select * from {{ ref('risk_answers') }}),

progress as not materialized (select * from {{ ref('progress') }}),

changes as not materialized (select * from {{ ref('person_change') }}),

scales as (
    select * from {{ ref('int_scales') }}
    where stands_alone
),

latest as (
    select
        progress.*,
        scales.short_name,
        row_number() over (
            partition by progress.episode_id, scales.scale_id order by progress.session desc
        ) as recency
    from progress
    inner join scales on progress.instrument = scales.instrument and progress.scale = scales.scale
    inner join open_episodes on progress.episode_id = open_episodes.episode_id
)

select distinct
    open_episodes.person_id,
    open_episodes.episode,
    'risk' as alert,
    risk_answers.reason
from risk_answers
inner join open_episodes on risk_answers.person_id = open_episodes.person_id
where risk_answers.needs_attention
union all
select
    latest.person_id,
    latest.episode,
    'not_on_track' as alert,
    latest.short_name || ' is ' || {{ plain('round(latest.score, 1)') }} || ', ' || concat_ws(
        ' and ',
        case
            when latest.status = 'not_on_track'
                then
                    'worse than the expected '
                    || {{ fixed('ceil(10 * latest.expected_low) / 10', 1) }}
                    || ' to ' || {{ fixed('floor(10 * latest.expected_high) / 10', 1) }}
        end,
        case
            when changes.reliable_change = 'deteriorated'
                then
                    'reliably worse than the first score of '
                    || {{ plain('round(changes.baseline_score, 1)') }}
        end
    ) || '.' as reason
from latest
inner join changes
    on
        latest.episode_id = changes.episode_id
        and latest.instrument = changes.instrument
        and latest.scale = changes.scale
where
    latest.recency = 1
    and (latest.status = 'not_on_track' or changes.reliable_change = 'deteriorated')
