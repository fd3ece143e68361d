select
    name,
    occasion,
    instrument_1,
    instrument_2,
    statistic,
    theta,
    n_persons,
    estimate,
    ci_low,
    ci_high,
    status
from {{ ref('validation_results') }}
where result = 'link_equity'
