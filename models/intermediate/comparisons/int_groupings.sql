{{ config(materialized='view') }}

select
    wanted.*,
    wanted.grouped_by = 'clinician' or staff.attribute is not null as is_staff
from {{ source('inputs', 'groupings') }} as wanted
left join {{ ref('int_staff_attributes') }} as staff on wanted.attribute = staff.attribute
