{{ config(materialized='published_view') }}

{%- set shares = {
    'improved': "changes.reliable_change = 'improved'",
    'deteriorated': "changes.reliable_change = 'deteriorated'",
    'recovered': 'changes.recovered',
    'reliably_recovered': 'changes.reliably_recovered',
} %}

with

-- An episode whose dates are in doubt has no result.
changes as (
    select
        changes.*,
        coalesce(doubts.may_go_on, false) as is_provisional,
        coalesce(doubts.is_switched, false) as is_switched,
        coalesce(doubts.is_suspect, false) as is_suspect
    from {{ ref('person_change') }} as changes
    left join {{ ref('score_doubts') }} as doubts
        on
            changes.episode_id = doubts.episode_id
            and changes.instrument = doubts.instrument
            and changes.scale = doubts.scale
    where changes.is_counted or changes.state = 'open'
),

measured as (
    select
        changes.*,
        outcomes.outcome,
        outcomes.name,
        outcomes.unit,
        outcomes.better_is,
        case outcomes.figure
            when 'theta' then changes.baseline_theta else changes.baseline_score
        end as baseline,
        case outcomes.figure
            when 'theta' then changes.last_theta is not null else changes.n_scored > 1
        end as is_followed,
        case outcomes.figure
            when 'change' then changes.change
            when 'theta' then changes.theta_change
            {%- for figure, is_met in shares.items() %}
                when '{{ figure }}' then cast({{ is_met }} as double)
            {%- endfor %}
        end as amount
    from changes
    inner join {{ ref('scale_outcomes') }} as outcomes
        on changes.instrument = outcomes.instrument and changes.scale = outcomes.scale
    where
        case
            when outcomes.figure = 'theta' then changes.baseline_theta is not null
            when outcomes.figure in ('recovered', 'reliably_recovered') then changes.was_case
            else true
        end
)

select
    outcome,
    name,
    unit,
    better_is,
    episode_id,
    person_id,
    episode,
    service,
    ended_on as date,
    case when is_counted then ended_on end as known_on,
    case when not is_counted then 'pending' when amount is null then 'missing' else 'counted' end
        as status,
    {%- for column in ['reason_code', 'reason'] %}
        case
            {%- for condition, code, words in [
                ('not is_counted', 'episode_open', 'the episode is not over'),
                ('not is_followed', 'no_score', 'there is no later score'),
                ('amount is null', 'no_threshold', 'there is no threshold for reliable change'),
            ] %}
                when {{ condition }} then '{{ words if column == "reason" else code }}'
            {%- endfor %}
            else '{{ "there is a first and a last score" if column == "reason" else "paired" }}'
        end as {{ column }},
    {%- endfor %}
    baseline,
    case when is_counted then amount end as value,
    case when is_counted and not is_followed then 0 when is_counted then amount end
        as cautious_value,
    case when is_counted then amount end as estimated_value,
    is_followed,
    is_provisional,
    is_switched,
    is_suspect
from measured
