with

records as (
    select distinct
        person_id,
        service,
        has_end_column,
        coalesce(referral_date, treatment_start) is not null as has_referral,
        treatment_start is not null as has_start
    from {{ source('store', 'episodes') }}
    where coalesce(referral_date, treatment_start) is not null or has_end_column
),

visits as (select * from {{ source('store', 'visits') }}),

-- Dated assessments often leave the service to the referral, so any records cover them. Undated
-- ones with no service are more likely a study of their own, unless the records name none either.
covered as (
    select
        service,
        case when service is null then 'undated' else 'service' end as covers,
        has_referral,
        has_start,
        has_end_column
    from records
    union all
    select
        null as service,
        'dated' as covers,
        has_referral,
        has_start,
        has_end_column
    from records
    union all
    select
        visits.service,
        'service' as covers,
        records.has_referral,
        records.has_start,
        records.has_end_column
    from records
    inner join visits on records.person_id = visits.person_id
    where records.service is null and visits.service is not null
)

select
    service,
    covers,
    bool_or(has_referral) as has_referrals,
    bool_or(has_start) as has_starts,
    coalesce(bool_or(has_end_column), false) as has_ends
from covered
group by service, covers
