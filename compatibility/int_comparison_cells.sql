-- Now int_group_cells, which names an outcome by its key.
{{ config(materialized='view') }}

select
    outcomes.instrument,
    outcomes.scale,
    outcomes.is_share as is_indicator,
    compared.*
from {{ ref('int_group_cells') }} as compared
inner join {{ ref('int_outcomes') }} as outcomes using (outcome)
where outcomes.figure is distinct from 'theta'
