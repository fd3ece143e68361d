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
    {{ rounded('estimate', 2) }} as estimate,
    {{ rounded('ci_low', 2) }} as ci_low,
    {{ rounded('ci_high', 2) }} as ci_high,
    {{ rounded('d', 2) }} as d,
    {{ rounded('d_low', 2) }} as d_low,
    {{ rounded('d_high', 2) }} as d_high,
    direction
from {{ ref('effect_sizes') }}
where estimate is not null and {{ is_shown('n_least') }}
