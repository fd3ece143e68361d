-- Now the mart outcome_results, whose counts outcome_facts sets side by side.
{{ config(materialized='view') }}

select
    changes.*,
    facts.n_open,
    facts.n_episodes as n_started,
    facts.n_paired,
    {%- for name, condition in {
        'n_end_unknown': "changes.state = 'unknown'",
        'n_rated': 'changes.reliable_change is not null',
        'n_with_cutoff': 'changes.was_case is not null',
    }.items() %}
        case when {{ condition }} then facts.n_episodes else 0 end as {{ name }},
    {%- endfor %}
    {%- for name in [
        'n_improved', 'n_deteriorated', 'n_all_cases', 'n_cases', 'n_recovered',
        'n_reliably_recovered',
    ] %}
        coalesce(facts.{{ name }}, 0) as {{ name }},
    {%- endfor %}
    facts.sum_baseline,
    facts.sum_change,
    facts.sum_change * facts.sum_change as sum_change_squared
from {{ ref('person_change') }} as changes
inner join {{ ref('outcome_facts') }} as facts
    on
        changes.episode_id = facts.episode_id
        and changes.instrument || '.' || changes.scale = facts.scale_key
