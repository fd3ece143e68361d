-- Now int_compared_results, which names an outcome by its key.
{{ config(materialized='view') }}

select
    outcomes.instrument,
    outcomes.scale,
    outcomes.is_share as is_indicator,
    compared.*
from {{ ref('int_compared_results') }} as compared
inner join {{ ref('int_outcomes') }} as outcomes using (outcome)
where outcomes.figure is distinct from 'theta'
