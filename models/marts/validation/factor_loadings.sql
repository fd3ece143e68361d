select
    instrument,
    analysis,
    attribute,
    factor,
    item,
    loading,
    status
from {{ ref('validation_results') }}
where result = 'factor_loadings'
