with

items as (
    select * from {{ ref('item_statistics') }}
    where statistic = 'measure'
),

centres as (
    select
        instrument,
        scale,
        avg(estimate) as centre
    from items
    group by instrument, scale
),

persons as (
    select
        instrument,
        scale,
        floor(measure * 4 + 0.5) / 4 as measure
    from {{ ref('person_measures') }}
    where measure is not null
),

placed as (
    select
        instrument,
        scale,
        'item' as kind,
        item,
        estimate as measure,
        cast(null as bigint) as n_persons
    from items

    union all

    select
        instrument,
        scale,
        'person' as kind,
        cast(null as varchar) as item,
        measure,
        count(*) as n_persons
    from persons
    group by instrument, scale, measure
)

select
    placed.*,
    placed.measure - centres.centre as centred_measure
from placed
left join centres on placed.instrument = centres.instrument and placed.scale = centres.scale
