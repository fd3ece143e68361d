select
    instrument,
    scale,
    version,
    is_active,
    cast(created_at as timestamp) as created_at,
    n_persons,
    sd,
    alpha,
    se_of_change,
    status
from {{ ref('norm_versions') }}
