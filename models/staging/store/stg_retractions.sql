with

records as (
    select * from {{ source('store', 'assessments') }}
    where record_id is not null
),

-- A record that is entered in error takes back its loads so far; an amended one, those before.
taken_back as (
    select
        person_id,
        retracts as record_id,
        load_id,
        load_id as through_load
    from {{ source('store', 'rejected') }}
    where retracts is not null
    union all
    select
        person_id,
        record_id,
        load_id,
        load_id - 1 as through_load
    from records
    where is_amendment
),

matched as (
    select
        records.assessment_id,
        records.person_id,
        taken_back.load_id,
        coalesce(records.person_id = taken_back.person_id, false) as is_same_person,
        bool_or(coalesce(records.person_id = taken_back.person_id, false)) over (
            partition by taken_back.record_id, taken_back.load_id, taken_back.person_id
        ) as has_same_person
    from records
    inner join taken_back
        on records.record_id = taken_back.record_id and records.load_id <= taken_back.through_load
)

-- Two systems may use one id, so the person's own record is meant if there is one. If there is
-- none, the person is what was corrected, or was left out.
select
    assessment_id,
    person_id,
    max(load_id) as load_id
from matched
where is_same_person or not has_same_person
group by assessment_id, person_id
