with

changes as (
    select * from {{ ref('int_outcome_flags') }}
    where is_counted
),

attributes as (select * from {{ ref('person_attributes') }}),

attribute_groups as (select * from {{ ref('int_attribute_groups') }}),

rollups as (
    select * from {{ ref('int_rollups') }}
    where period = 'all'
),

names as (select distinct attribute from attribute_groups),

cells as (
    select
        changes.*,
        names.attribute,
        attribute_groups.number,
        coalesce(attribute_groups.attribute_group, '(missing)')
            as attribute_group
    from changes
    cross join names
    left join attributes
        on
            changes.episode_id = attributes.episode_id
            and names.attribute = attributes.attribute
    left join attribute_groups
        on
            attributes.attribute = attribute_groups.attribute
            and attributes.value = attribute_groups.value
),

totals as (
    select
        rollups.level,
        rollups.service,
        cells.instrument,
        cells.scale,
        cells.attribute,
        cells.attribute_group,
        min(cells.number) as value_from,
        max(cells.number) as value_to,
        {{ outcome_totals() }}
    from cells
    inner join rollups on {{ counts_towards('cells', 'rollups') }}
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
