with

spellings as (
    select
        coalesce(service, '(no service)') as service,
        count(*) as n
    from {{ ref('episodes') }}
    group by coalesce(service, '(no service)')
),

-- Power BI takes North and north for one key, so each name has only its commonest spelling here.
ranked as (
    select
        service,
        row_number() over (partition by lower(service) order by n desc, service asc) as place
    from spellings
)

select service from ranked
where place = 1
