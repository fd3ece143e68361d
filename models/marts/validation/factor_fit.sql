select
    instrument,
    analysis,
    attribute,
    statistic,
    n_persons,
    estimate,
    status
from {{ ref('validation_results') }}
where result = 'factor_fit'
