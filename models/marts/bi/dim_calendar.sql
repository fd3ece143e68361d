with

span as (
    select
        make_date(year(min(changes.ended_on)), 1, 1) as first_day,
        make_date(year(max(changes.ended_on)), 12, 31) as last_day
    from {{ ref('person_change') }} as changes
    inner join {{ ref('int_clock') }} as clock
        on changes.ended_on between clock.first_day and clock.last_day
),

stamps as (
    select unnest(generate_series(first_day, last_day, interval 1 day)) as stamp
    from span
),

days as (select cast(stamp as date) as date from stamps)

select
    date,
    {{ month_of('date') }} as month,
    {{ quarter_of('date') }} as quarter,
    year(date) as year,
    {{ year_of('(' ~ quarter_of('date') ~ ')') }} as reporting_year
from days
