-- Now part of standard_rates.
{{ config(materialized='view') }}

select
    outcomes.standard,
    outcomes.service,
    outcomes.quarter,
    outcomes.ended_on,
    {%- for name, condition in {
        'n_open': "outcomes.status = 'open'",
        'n_ended': "outcomes.status in ('finished', 'too_few_sessions', 'unpaired')",
        'n_finished': 'outcomes.is_finished',
        'n_not_case': 'outcomes.is_finished and not outcomes.was_case',
        'n_eligible': 'outcomes.is_finished and coalesce(outcomes.was_case, true)',
        'n_paired': 'outcomes.is_finished and outcomes.is_paired',
        'n_recovered': 'outcomes.recovered',
        'n_reliably_recovered': 'outcomes.reliably_recovered',
        'n_improved': "outcomes.reliable_change = 'improved'",
        'n_deteriorated': "outcomes.reliable_change = 'deteriorated'",
        'n_not_covered': 'outcomes.is_finished and not outcomes.is_covered',
    }.items() %}
        case when {{ condition }} then 1 else 0 end as {{ name }},
    {%- endfor %}
    standards.is_rated
from {{ ref('standard_outcomes') }} as outcomes
inner join {{ source('inputs', 'standards') }} as standards using (standard)
where outcomes.status != 'no_end_recorded'
