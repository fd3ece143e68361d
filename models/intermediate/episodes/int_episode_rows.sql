with

records as (
    {{ of_pending_persons(source('store', 'episodes')) }}
),

referrals as (
    select distinct
        person_id,
        referral_date
    from records
),

-- An end that comes without its referral closes the latest one before it.
ends as (
    select
        records.person_id,
        records.end_date,
        max(referrals.referral_date) as referral_date
    from records
    inner join referrals
        on records.person_id = referrals.person_id and records.end_date >= referrals.referral_date
    where records.referral_date is null
    group by records.person_id, records.end_date
)

select
    records.*,
    coalesce(records.referral_date, ends.referral_date, records.end_date) as key_date
from records
left join ends on records.person_id = ends.person_id and records.end_date = ends.end_date
