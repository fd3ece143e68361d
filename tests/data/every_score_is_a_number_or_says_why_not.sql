select assessment_id
from {{ ref('scores') }}
where
    (score is not null) != (status = 'scored')
    or (theta is not null) != (theta_status = 'scored')
    or isnan(score)
    or isnan(theta)
