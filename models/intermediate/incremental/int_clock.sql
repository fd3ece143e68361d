with

by_day as (
    select
        day,
        count(distinct person_id) as n,
        bool_or(field in ('date', 'end_date')) as has_contact
    from {{ ref('int_dates') }}
    group by day
),

days as (
    select
        *,
        sum(n) over (order by day desc) as n_from_then_on,
        date_diff('day', lag(day) over (order by day), day) as gap
    from by_day
),

usual as (
    select
        least(0.05 * sum(n), greatest(10, 0.005 * sum(n))) as a_few,
        least(90, greatest(30, 10 * median(gap))) as long_silence,
        sum(n) / (1e0 + date_diff('day', min(day), max(day))) as n_per_day
    from days
),

last_few as (
    select
        days.day,
        usual.long_silence,
        usual.n_per_day * usual.long_silence as n_expected
    from days
    cross join usual
    where
        days.n_from_then_on <= usual.a_few
        and coalesce(days.day > cast({{ option('as_of') }} as date), true)
),

-- One mistyped year must not make everyone lapse. The last few dates are strays if a long silence
-- comes before them. In a large file other strays may break that silence, so near silence will do.
late_strays as (
    select last_few.day
    from last_few
    left join days as earlier
        on date_diff('day', earlier.day, last_few.day) between 1 and last_few.long_silence
    group by last_few.day, last_few.n_expected
    having coalesce(sum(earlier.n), 0) <= 0.01 * last_few.n_expected
),

-- The first few are strays if half a year of silence follows them. Referrals may be far older.
contacts as (
    select
        day,
        sum(n) over (order by day) as n_until_then,
        date_diff('day', day, lead(day) over (order by day)) as gap_after
    from by_day
    where has_contact
),

early_strays as (
    select contacts.day
    from contacts
    cross join usual
    where contacts.n_until_then <= usual.a_few and contacts.gap_after > 180
),

believed as (
    select day from days
    where
        coalesce(day > (select max(early_strays.day) from early_strays), true)
        and coalesce(day < (select min(late_strays.day) from late_strays), true)
)

select
    coalesce(cast({{ option('as_of') }} as date), max(day)) as as_of,
    min(day) as first_day,
    max(day) as last_day
from believed
