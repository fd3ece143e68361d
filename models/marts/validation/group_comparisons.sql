select
    instrument,
    scale,
    outcome,
    grouped_by,
    method,
    group_1,
    group_2,
    n_persons,
    estimate,
    ci_low,
    ci_high,
    test_statistic as statistic,
    df,
    p,
    p_adjusted,
    d,
    status
from {{ ref('validation_results') }}
where result = 'group_comparisons'
