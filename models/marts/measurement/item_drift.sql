select
    calibration_id,
    name,
    instrument,
    item,
    n_answers,
    estimate as mean_residual,
    effect,
    infit,
    z,
    p,
    is_flagged as is_drifting,
    status
from {{ ref('validation_results') }}
where result = 'item_drift'
