{{ config(materialized='view') }}

-- Every count of outcomes is a sum of one of these columns.
select
    *,
    case when state = 'open' then 1 else 0 end as n_open,
    {%- for name, condition in {
        'n_started': 'true',
        'n_end_unknown': "state = 'unknown'",
        'n_paired': 'n_scored > 1',
        'n_rated': 'reliable_change is not null',
        'n_improved': "reliable_change = 'improved'",
        'n_deteriorated': "reliable_change = 'deteriorated'",
        'n_with_cutoff': 'was_case is not null',
        'n_all_cases': 'was_case',
        'n_cases': 'n_scored > 1 and was_case',
        'n_recovered': 'recovered',
        'n_reliably_recovered': 'reliably_recovered',
    }.items() %}
        case when is_counted and {{ condition }} then 1 else 0 end as {{ name }},
    {%- endfor %}
    case when is_counted and n_scored > 1 then baseline_score end as sum_baseline,
    case when is_counted then change end as sum_change,
    case when is_counted then change * change end as sum_change_squared
from {{ ref('person_change') }}
