select
    instrument,
    scale,
    statistic,
    n_persons,
    estimate,
    ci_low,
    ci_high,
    p,
    status
from {{ ref('validation_results') }}
where result = 'scale_statistics'
