with

attributes as (select * from {{ ref('person_attributes') }}),

attribute_groups as (select * from {{ ref('int_attribute_groups') }}),

rollups as (
    select distinct
        home_service,
        level,
        service
    from {{ ref('int_rollups') }}
),

names as (select distinct attribute from attribute_groups),

by_group as (
    select
        results.outcome,
        results.service,
        names.attribute,
        coalesce(attribute_groups.attribute_group, '(missing)') as attribute_group,
        min(attribute_groups.number) as value_from,
        max(attribute_groups.number) as value_to,
        {{ result_sums() }}
    from {{ ref('outcome_results') }} as results
    cross join names
    left join attributes
        on results.episode_id = attributes.episode_id and names.attribute = attributes.attribute
    left join attribute_groups
        on
            attributes.attribute = attribute_groups.attribute
            and attributes.value = attribute_groups.value
    where results.status != 'pending'
    group by
        results.outcome,
        results.service,
        names.attribute,
        coalesce(attribute_groups.attribute_group, '(missing)')
),

cells as (
    {{ counts_by_scale('by_group', {
        'service': 'sums.service',
        'attribute': 'sums.attribute',
        'attribute_group': 'sums.attribute_group',
        'value_from': 'sums.value_from',
        'value_to': 'sums.value_to',
    }) }}
),

totals as (
    select
        rollups.level,
        rollups.service,
        cells.instrument,
        cells.scale,
        cells.attribute,
        cells.attribute_group,
        min(cells.value_from) as value_from,
        max(cells.value_to) as value_to,
        {{ outcome_totals() }}
    from cells
    inner join rollups on cells.service is not distinct from rollups.home_service
    group by
        rollups.level,
        rollups.service,
        cells.instrument,
        cells.scale,
        cells.attribute,
        cells.attribute_group
)

select
    level,
    service,
    instrument,
    scale,
    attribute,
    attribute_group as value,
    value_from,
    value_to,
    n_started,
    n_paired,
    n_cases,
    n_improved,
    n_deteriorated,
    n_recovered,
    n_reliably_recovered,
    {{ rate('paired_rate', 'n_paired', 'n_started') }},
    {{ rate('improvement_rate', 'n_improved', 'n_paired') }},
    {{ rate('deterioration_rate', 'n_deteriorated', 'n_paired') }},
    {{ rate('recovery_rate', 'n_recovered', 'n_cases') }},
    mean_baseline,
    mean_change,
    mean_change - change_margin as mean_change_low,
    mean_change + change_margin as mean_change_high
from totals
