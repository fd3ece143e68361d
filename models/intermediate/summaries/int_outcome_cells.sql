with

changes as (select * from {{ ref('person_change') }})

select
    instrument,
    scale,
    service,
    quarter,
    {{ outcome_counts() }}
from changes
group by instrument, scale, service, quarter
