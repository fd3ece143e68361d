select
    level,
    service,
    period,
    instrument,
    scale,
    baseline_from,
    last_from,
    width,
    {{ nearest_five('n_persons') }} as n_persons
from {{ ref('change_grid') }}
where {{ is_shown('n_persons') }}
