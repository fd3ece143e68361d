with

stored_assessments as (select * from {{ source('store', 'assessments') }}),

rejected as (select * from {{ source('store', 'rejected') }}),

occasions as (select * from {{ source('inputs', 'occasions') }}),

-- A record that is entered in error or amended takes back its earlier loads.
taken_back as (
    select
        person_id,
        retracts,
        load_id
    from rejected
    where retracts is not null
    union all
    select
        person_id,
        record_id as retracts,
        load_id - 1 as load_id
    from stored_assessments
    where is_amendment
),

retractions as (
    select
        person_id,
        retracts,
        max(load_id) as load_id
    from taken_back
    group by person_id, retracts
),

baseline as (
    select max(baseline_occasion) as occasion
    from {{ source('inputs', 'options') }}
)

select
    stored_assessments.assessment_id,
    stored_assessments.load_id,
    stored_assessments.sheet,
    stored_assessments.line,
    stored_assessments.person_id,
    stored_assessments.date,
    stored_assessments.instrument,
    stored_assessments.responses,
    stored_assessments.unread,
    stored_assessments.occasion is null and stored_assessments.date is null as is_implied,
    coalesce(stored_assessments.episode, '1') as episode,
    -- With a date and no label, both stay null: the dates will give the order.
    case
        when stored_assessments.occasion is not null then occasions.occasion
        when stored_assessments.date is null then baseline.occasion
    end as occasion,
    case
        when stored_assessments.occasion is not null
            then occasions.occasion_number
        when stored_assessments.date is null then 1
    end as occasion_number
from stored_assessments
cross join baseline
left join occasions on stored_assessments.occasion = occasions.label
left join retractions
    on
        stored_assessments.person_id = retractions.person_id
        and stored_assessments.record_id = retractions.retracts
where
    retractions.load_id is null
    or stored_assessments.load_id > retractions.load_id
