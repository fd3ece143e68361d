{{ config(materialized='view') }}

with

loads as (select * from {{ source('inputs', 'loads') }}),

days as (
    {%- for table, day in [
        ('visits', 'date'), ('episodes', 'referral_date'), ('episodes', 'treatment_start'),
        ('episodes', 'end_date')
    ] %}
        select
            load_id,
            person_id,
            '{{ day }}' as field,
            {{ day }} as day
        from {{ source('store', table) }}
        {{ 'union all' if not loop.last }}
    {%- endfor %}
)

select
    days.person_id,
    days.field,
    days.day
from days
inner join loads on days.load_id = loads.load_id
where not {{ is_in_future('days.day', 'loads.loaded_at') }}
