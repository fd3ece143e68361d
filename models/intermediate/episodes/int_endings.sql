{{ config(materialized='view') }}

-- What the settings list outranks a reason that spells an ending.
select
    {{ reason_key('reason') }} as reason_key,
    coalesce(min(case when is_listed then ending end), min(ending)) as ending
from {{ source('inputs', 'endings') }}
group by {{ reason_key('reason') }}
