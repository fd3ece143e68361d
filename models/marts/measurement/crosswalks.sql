select
    calibration_id,
    name,
    instrument,
    occasion,
    score,
    theta,
    theta_se
from {{ ref('curve_points') }}
where result = 'crosswalk'
