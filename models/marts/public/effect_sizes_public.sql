select
    level,
    service,
    instrument,
    scale,
    metric,
    occasion,
    occasion_number,
    term,
    arm,
    reference_arm,
    {{ nearest_five('n_persons') }} as n_persons,
    round(estimate, 2) as estimate,
    round(ci_low, 2) as ci_low,
    round(ci_high, 2) as ci_high,
    round(d, 2) as d,
    round(d_low, 2) as d_low,
    round(d_high, 2) as d_high,
    direction
from {{ ref('effect_sizes') }}
where estimate is not null and {{ is_shown('n_least') }}
