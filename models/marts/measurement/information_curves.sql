select
    calibration_id,
    name,
    source,
    occasion,
    theta,
    information,
    theta_se,
    local_reliability
from {{ ref('curve_points') }}
where result = 'information'
