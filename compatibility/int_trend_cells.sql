-- Now int_result_cells and int_charts, which int_trend_points joins.
{{ config(materialized='view') }}

with

scored as (
    select
        instrument,
        scale,
        coalesce(service, '(no service)') as service,
        min(baseline_date) as first_began_on,
        max(baseline_date) as last_began_on
    from {{ ref('person_change') }}
    group by all
),

points as (
    select * replace (coalesce(service, '(no service)') as service)
    from {{ ref('int_trend_points') }}
    qualify level = max(level) over ()
)

select * from points
left join scored using (instrument, scale, service)
