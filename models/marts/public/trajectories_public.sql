select
    level,
    service,
    instrument,
    scale,
    occasion,
    occasion_number,
    {{ nearest_five('n_persons') }} as n_persons,
    round(mean_score, 1) as mean_score,
    round(ci_low, 1) as ci_low,
    round(ci_high, 1) as ci_high
from {{ ref('trajectories') }}
where {{ is_shown('n_persons') }}
