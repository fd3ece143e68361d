select
    instrument,
    scale,
    service,
    quarter,
    {{ year_of('quarter') }} as year,
    sum(case when was_case then sum_change end) as sum_case_change,
    {{ outcome_counts() }}
from {{ ref('int_outcome_flags') }}
group by instrument, scale, service, quarter
