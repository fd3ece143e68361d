with

in_use as (
    select distinct
        instrument,
        scale
    from {{ ref('scale_outcomes') }}
),

scales as (select * from {{ ref('scales') }})

select
    in_use.instrument || '.' || in_use.scale as scale_key,
    in_use.instrument,
    in_use.scale,
    coalesce(scales.short_name, in_use.instrument || ', joint') as label,
    coalesce(scales.is_main, false) as is_main,
    scales.higher_is,
    scales.lowest_score,
    scales.highest_score,
    scales.cutoff,
    scales.reliable_change
from in_use
left join scales on in_use.instrument = scales.instrument and in_use.scale = scales.scale
