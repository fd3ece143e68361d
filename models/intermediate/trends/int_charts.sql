{%- set measures = {
    'improved': 'improvement_rate',
    'deteriorated': 'deterioration_rate',
    'recovered': 'recovery_rate',
    'reliably_recovered': 'reliable_recovery_rate',
} -%}

with

outcomes as (select * from {{ ref('int_outcomes') }}),

charts as (
    select
        outcome,
        scale,
        case
            {%- for figure, measure in measures.items() %}
                when figure = '{{ figure }}' then '{{ measure }}'
            {%- endfor %}
            when is_share then 'rate'
            else 'mean_change'
        end as measure,
        false as is_repeat
    from outcomes
    union all
    select
        outcome,
        case when is_first then scale else 'standard' end as scale,
        'paired_rate' as measure,
        false as is_repeat
    from outcomes
    where is_first or kind = 'improvement'
    union all
    -- Programs know a standard's three rates by these names too.
    select
        outcome,
        'standard' as scale,
        kind || '_rate' as measure,
        true as is_repeat
    from outcomes
    where kind in {{ kinds_of_measures() }}
)

select
    charts.*,
    outcomes.instrument,
    outcomes.is_by_start,
    outcomes.figure is not null as is_of_scale,
    outcomes.is_higher_better or charts.measure = 'paired_rate' as is_higher_better
from charts
inner join outcomes on charts.outcome = outcomes.outcome
