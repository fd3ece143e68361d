with

-- An episode is known by its referral, or failing that by its start or end. It covers these days.
recorded as (
    select
        person_id,
        key_date,
        min(episode) as given_name,
        coalesce(
            min(referral_date), min(treatment_start), lag(key_date) over in_order + 1,
            date '1000-01-01'
        ) as opens,
        coalesce(max(end_date), lead(key_date) over in_order - 1, date '9999-01-01') as closes,
        row_number() over in_order as position
    from {{ ref('int_episode_rows') }}
    where key_date is not null
    group by person_id, key_date
    window in_order as (partition by person_id order by key_date)
),

named_visits as (
    select distinct
        person_id,
        episode,
        date
    from {{ source('store', 'visits') }}
    where
        episode is not null
        and date is not null
        and person_id in (
            select recorded.person_id from recorded
            where recorded.given_name is null
        )
),

-- A name that only assessments use belongs to the first unnamed episode that holds one of them.
claims as (
    select
        named_visits.person_id,
        named_visits.episode,
        min(recorded.key_date) as key_date
    from named_visits
    inner join recorded
        on
            named_visits.person_id = recorded.person_id
            and named_visits.date between recorded.opens and recorded.closes
    left join recorded as namesakes
        on
            named_visits.person_id = namesakes.person_id
            and named_visits.episode = namesakes.given_name
    where recorded.given_name is null and namesakes.person_id is null
    group by named_visits.person_id, named_visits.episode
),

labelled as (
    select
        recorded.person_id,
        recorded.key_date,
        recorded.position,
        coalesce(recorded.given_name, min(claims.episode)) as name
    from recorded
    left join claims
        on recorded.person_id = claims.person_id and recorded.key_date = claims.key_date
    group by recorded.person_id, recorded.key_date, recorded.position, recorded.given_name
),

numbers_in_use as (
    select
        person_id,
        try_cast(name as integer) as number
    from labelled
    where name is not null
    union distinct
    select
        person_id,
        try_cast(episode as integer) as number
    from named_visits
),

clashes as (
    select
        numbers_in_use.person_id,
        max(numbers_in_use.number) as highest_number
    from numbers_in_use
    left join labelled
        on
            numbers_in_use.person_id = labelled.person_id
            and numbers_in_use.number = labelled.position
            and labelled.name is null
    group by numbers_in_use.person_id
    having count(labelled.position) > 0
)

-- The rest are numbered by date. If that would take a named episode's number, they are numbered on
-- from the highest in use.
select
    labelled.person_id,
    labelled.key_date,
    coalesce(labelled.name, cast(coalesce(
        clashes.highest_number + row_number() over (
            partition by labelled.person_id, labelled.name order by labelled.key_date
        ),
        labelled.position
    ) as varchar)) as episode
from labelled
left join clashes on labelled.person_id = clashes.person_id
