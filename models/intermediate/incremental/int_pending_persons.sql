with

visits as (select * from {{ source('store', 'visits') }}),

clock as (select * from {{ ref('int_clock') }}),

last_clock as (select max(as_of) as as_of from {{ source('inputs', 'last_clock') }}),

keepers as (
    select * from {{ ref('int_record_keepers') }}
    union all
    select * from {{ source('inputs', 'last_record_keepers') }}
),

treatment_ends as (
    select * from {{ ref('int_treatment_ends') }}
    union all
    select * from {{ source('inputs', 'last_treatment_ends') }}
),

-- Whether a service records referrals, starts or ends changes what is known of people who have
-- none. So does a new occasion that ends treatment.
built as (
    select case when count(*) > 0 then 0 else {{ option('built_through') }} end as load_id
    from (
        select service from keepers
        group by service, covers, has_referrals, has_starts, has_ends
        having count(*) = 1
        union all
        select instrument from treatment_ends
        group by instrument, end_number
        having count(*) = 1
    ) as changed
),

touched as (
    {{ loads_of_persons() }}
),

activity as (
    select
        person_id,
        date
    from visits
    union all
    select
        person_id,
        treatment_start as date
    from {{ source('store', 'episodes') }}
),

pending as (
    select person_id from touched
    where load_id > (select max(built.load_id) from built)
    union all
    -- Time alone may have made an episode lapse.
    select activity.person_id
    from activity
    cross join clock
    cross join last_clock
    where
        (date_diff('day', activity.date, clock.as_of) > {{ option('lapse_days') }})
        != (date_diff('day', activity.date, last_clock.as_of) > {{ option('lapse_days') }})
)

select distinct person_id from pending
where person_id is not null
