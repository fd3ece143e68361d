with

homes as (
    select distinct
        service,
        quarter
    from {{ ref('person_change') }}
)

{{ rollups_of('homes') }}
