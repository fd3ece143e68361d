select
    instrument,
    scale,
    cutoff,
    n_persons,
    sensitivity,
    specificity,
    youden_j,
    is_best
from {{ ref('validation_results') }}
where result = 'cutoff_accuracy'
