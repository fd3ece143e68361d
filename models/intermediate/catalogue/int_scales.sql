with

scales as (select * from {{ ref('stg_scales') }}),

instruments as (select * from {{ ref('stg_instruments') }})

select
    scales.instrument,
    scales.scale,
    scales.position,
    scales.method,
    scales.min_answered,
    scales.cutoff,
    scales.reliable_change,
    scales.model,
    scales.lowest_score,
    scales.highest_score,
    scales.is_main,
    instruments.name as instrument_name,
    coalesce(nullif(regexp_extract(instruments.name, '[(]([^()]+)[)]$', 1), ''), instruments.name)
    || case when scales.is_whole then '' else ', ' || replace(scales.scale, '_', ' ') end
        as short_name,
    -- An instrument with no total is known by each of its parts.
    scales.is_main or (
        scales.method != 'criteria'
        and not bool_or(scales.is_whole) over (partition by scales.instrument)
    ) as stands_alone,
    scales.is_whole,
    scales.multiplier,
    scales.unless,
    scales.note,
    scales.units,
    scales.well_side,
    coalesce(scales.higher_is, instruments.higher_is) as higher_is,
    row_number() over (order by scales.instrument, scales.position) as scale_id
from scales
inner join instruments on scales.instrument = instruments.instrument
