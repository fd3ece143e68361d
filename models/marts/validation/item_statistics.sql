select
    instrument,
    scale,
    item,
    statistic,
    n_persons,
    estimate,
    ci_low,
    ci_high,
    status
from {{ ref('validation_results') }}
where result = 'item_statistics'
