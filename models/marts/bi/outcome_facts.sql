{{ config(materialized='published_view') }}

with

by_episode as (
    select
        results.outcome,
        results.episode_id,
        {{ result_sums() }}
    from {{ ref('outcome_results') }} as results
    group by results.outcome, results.episode_id
),

counts as (
    {{ counts_by_scale('by_episode', {'episode_id': 'sums.episode_id'}) }}
)

select
    changes.episode_id,
    changes.person_id,
    services.service,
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
    coalesce(counts.n_open, 0) as n_open,
    coalesce(counts.n_started, 0) as n_episodes,
    coalesce(counts.n_paired, 0) as n_paired,
    -- A count is null where the scale has no cutoff, or the change has no rating.
    {%- for name in ['n_cases', 'n_all_cases', 'n_recovered'] %}
        case when changes.was_case is not null then coalesce(counts.{{ name }}, 0) end
            as {{ name }},
    {%- endfor %}
    case when counts.n_rated = 1 then counts.n_improved end as n_improved,
    case when counts.n_rated = 1 then counts.n_deteriorated end as n_deteriorated,
    case
        when changes.is_counted and changes.reliably_recovered is not null
            then counts.n_reliably_recovered
    end as n_reliably_recovered,
    counts.sum_change,
    counts.sum_baseline
from {{ ref('person_change') }} as changes
inner join {{ ref('episodes') }} as episodes on changes.episode_id = episodes.episode_id
inner join {{ ref('dim_service') }} as services
    on lower(coalesce(changes.service, '(no service)')) = lower(services.service)
left join counts
    on
        changes.episode_id = counts.episode_id
        and changes.instrument = counts.instrument
        and changes.scale = counts.scale
