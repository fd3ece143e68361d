with

changes as (select * from {{ ref('person_change') }}),

rollups as (select * from {{ ref('int_rollups') }}),

cells as (
    select
        instrument,
        scale,
        service,
        quarter,
        baseline_band,
        last_band,
        band_move,
        count(*) as n
    from changes
    where band_move is not null
    group by
        instrument, scale, service, quarter, baseline_band, last_band, band_move
)

select
    rollups.level,
    rollups.service,
    rollups.period,
    cells.instrument,
    cells.scale,
    cells.baseline_band,
    cells.last_band,
    cells.band_move,
    sum(cells.n) as n_persons
from cells
inner join rollups on {{ counts_towards('cells', 'rollups') }}
group by
    rollups.level,
    rollups.service,
    rollups.period,
    cells.instrument,
    cells.scale,
    cells.baseline_band,
    cells.last_band,
    cells.band_move
