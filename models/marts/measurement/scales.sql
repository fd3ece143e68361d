with

scales as (select * from {{ ref('int_scales') }}),

tables as (select distinct scale_id from {{ ref('int_lookup_steps') }}),

norms as (
    select * from {{ ref('norm_versions') }}
    where is_active
)

select
    scales.instrument,
    scales.instrument_name,
    scales.scale,
    scales.position,
    scales.is_main,
    scales.higher_is,
    scales.method,
    scales.min_answered,
    scales.lowest_score,
    scales.highest_score,
    scales.cutoff,
    coalesce(scales.reliable_change, 1.96 * norms.se_of_change)
        as reliable_change,
    scales.model,
    scales.short_name,
    scales.stands_alone,
    scales.is_whole,
    scales.multiplier,
    scales.note,
    tables.scale_id is not null as has_table,
    scales.units,
    scales.well_side
from scales
left join tables on scales.scale_id = tables.scale_id
left join norms
    on scales.instrument = norms.instrument and scales.scale = norms.scale
