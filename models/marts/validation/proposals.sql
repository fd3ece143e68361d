select
    instrument,
    scale,
    kind,
    message,
    estimate as alpha,
    effect as r_with_full_form,
    yaml,
    status
from {{ ref('validation_results') }}
where result = 'proposals'
