select
    instrument,
    analysis,
    attribute,
    factor,
    other_factor,
    estimate,
    status
from {{ ref('validation_results') }}
where result = 'factor_correlations'
