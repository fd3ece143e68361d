with

records as (
    {{ of_pending_persons(source('store', 'episodes')) }}
),

openings as (
    select distinct
        person_id,
        referral_date,
        coalesce(referral_date, treatment_start) as opened_on
    from records
),

-- A start or an end that comes without its referral belongs to the latest one before it. Where
-- there are no referrals, a start opens the episode.
unreferred as (
    select
        records.person_id,
        coalesce(records.treatment_start, records.end_date) as day,
        coalesce(max(openings.referral_date), max(openings.opened_on)) as opened_on
    from records
    inner join openings
        on
            records.person_id = openings.person_id
            and coalesce(records.treatment_start, records.end_date) >= openings.opened_on
    where records.referral_date is null
    group by records.person_id, coalesce(records.treatment_start, records.end_date)
)

select
    records.*,
    coalesce(records.referral_date, unreferred.opened_on, records.end_date) as key_date
from records
left join unreferred
    on
        records.person_id = unreferred.person_id
        and coalesce(records.treatment_start, records.end_date) = unreferred.day
