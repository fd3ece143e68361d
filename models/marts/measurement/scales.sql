with

scales as (select * from {{ ref('int_scales') }}),

ranges as (select * from {{ ref('scale_ranges') }}),

norms as (
    select * from {{ ref('norm_versions') }}
    where is_active
)

select
    scales.instrument,
    scales.instrument_name,
    scales.scale,
    scales.position,
    ranges.is_main,
    scales.higher_is,
    scales.method,
    scales.min_answered,
    ranges.lowest_score,
    ranges.highest_score,
    scales.cutoff,
    coalesce(scales.reliable_change, 1.96 * norms.se_of_change)
        as reliable_change,
    scales.model
from scales
inner join ranges
    on scales.instrument = ranges.instrument and scales.scale = ranges.scale
left join norms
    on scales.instrument = norms.instrument and scales.scale = norms.scale
