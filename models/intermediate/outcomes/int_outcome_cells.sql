select
    instrument,
    scale,
    service,
    quarter,
    {{ outcome_counts() }}
from {{ ref('int_outcome_flags') }}
group by instrument, scale, service, quarter
