select
    calibration_id,
    name,
    instrument,
    item,
    occasion,
    category,
    points,
    theta,
    probability
from {{ ref('curve_points') }}
where result = 'category'
