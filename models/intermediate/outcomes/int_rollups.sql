with

cells as (select * from {{ ref('int_outcome_cells') }})

{{ rollups_of('cells') }}
