with

loads as (
    select * from {{ source('inputs', 'loads') }}
    where not is_withdrawn
),

accounted as (
    select
        load_id,
        n_rows
    from {{ source('store', 'visits') }}
    union all
    select
        load_id,
        1 as n_rows
    from {{ source('store', 'rejected') }}
)

select loads.load_id
from loads
left join accounted on loads.load_id = accounted.load_id
group by loads.load_id
having coalesce(sum(accounted.n_rows), 0) != max(loads.n_rows)
