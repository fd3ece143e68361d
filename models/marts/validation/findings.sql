select
    instrument,
    scale,
    item,
    topic,
    statistic,
    estimate,
    threshold,
    message
from {{ ref('validation_results') }}
where result = 'findings'
