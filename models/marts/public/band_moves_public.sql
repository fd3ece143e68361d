select
    level,
    service,
    period,
    instrument,
    scale,
    baseline_band,
    last_band,
    band_move,
    {{ nearest_five('n_persons') }} as n_persons
from {{ ref('band_moves') }}
where {{ is_shown('n_persons') }}
