select
    run_id,
    cast(started_at as timestamp) as started_at,
    cast(finished_at as timestamp) as finished_at,
    engine,
    status,
    message,
    case
        when run_id = max(run_id) over () then {{ min_cell() }}
    end as min_cell,
    is_refresh
from {{ source('inputs', 'runs') }}
