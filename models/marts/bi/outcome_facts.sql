{{ config(materialized='by_person') }}

with

changes as (
    {{ of_pending_persons(ref('int_outcome_flags')) }}
),

episodes as (select * from {{ ref('episodes') }})

select
    changes.episode_id,
    changes.person_id,
    coalesce(changes.service, '(no service)') as service,
    changes.instrument || '.' || changes.scale as scale_key,
    changes.ended_on,
    changes.state,
    changes.arm,
    episodes.clinician,
    episodes.problem,
    episodes.end_reason,
    episodes.n_sessions,
    episodes.days_to_first,
    changes.baseline_score,
    changes.last_score,
    changes.baseline_band,
    changes.last_band,
    changes.n_open,
    changes.n_started as n_episodes,
    changes.n_paired,
    -- A count is null where the scale has no cutoff, or the change has no rating.
    {%- for name in ['n_cases', 'n_all_cases', 'n_recovered'] %}
        case when changes.was_case is not null then changes.{{ name }} end as {{ name }},
    {%- endfor %}
    case when changes.n_rated = 1 then changes.n_improved end as n_improved,
    case when changes.n_rated = 1 then changes.n_deteriorated end as n_deteriorated,
    case
        when changes.is_counted and changes.reliably_recovered is not null
            then changes.n_reliably_recovered
    end as n_reliably_recovered,
    changes.sum_change,
    changes.sum_baseline
from changes
inner join episodes on changes.episode_id = episodes.episode_id
