select
    variable_1,
    variable_2,
    n_persons,
    estimate,
    ci_low,
    ci_high,
    p,
    status
from {{ ref('validation_results') }}
where result = 'correlations'
