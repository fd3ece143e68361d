with

risk_items as (
    select * from {{ ref('int_items') }}
    where risk_from is not null
),

assessments as (select * from {{ ref('stg_assessments') }}),

set_aside as (select * from {{ ref('stg_set_aside_answers') }}),

layout as (select * from {{ source('store', 'layout') }}),

occasions as (select * from {{ source('inputs', 'occasions') }}),

slots as (
    select
        layout.load_id,
        risk_items.instrument,
        risk_items.item_id,
        cast(layout.slot as integer) as slot
    from layout
    inner join risk_items
        on layout.instrument = risk_items.instrument and layout.item = risk_items.item
),

answers as (
    select
        assessments.load_id,
        assessments.sheet,
        assessments.line,
        assessments.assessment_id,
        assessments.person_id,
        assessments.episode,
        assessments.date,
        case when not assessments.is_implied then assessments.occasion end as occasion,
        case when not assessments.is_implied then assessments.occasion_number end
            as occasion_number,
        slots.item_id,
        list_extract(assessments.responses, slots.slot) as response,
        cast(null as varchar) as service,
        cast(null as varchar) as clinician,
        cast(null as varchar) as set_aside_because
    from assessments
    inner join slots
        on assessments.load_id = slots.load_id and assessments.instrument = slots.instrument
    union all
    select
        set_aside.load_id,
        set_aside.sheet,
        set_aside.line,
        cast(null as bigint) as assessment_id,
        set_aside.person_id,
        coalesce(set_aside.episode, '1') as episode,
        set_aside.date,
        coalesce(occasions.occasion, set_aside.occasion) as occasion,
        occasions.occasion_number,
        risk_items.item_id,
        set_aside.response,
        set_aside.service,
        set_aside.clinician,
        set_aside.reason as set_aside_because
    from set_aside
    inner join risk_items on set_aside.item = risk_items.item
    left join occasions on set_aside.occasion = occasions.label
),

judged as (
    select
        answers.*,
        loads.file,
        loads.loaded_at,
        answers.response between risk_items.risk_from and risk_items.risk_to as is_positive,
        item_keys.item_id is not null and answers.set_aside_because is null as is_valid,
        {{ is_in_future('answers.date', 'loads.loaded_at') }}
        or answers.date > clock.last_day as is_too_late,
        year(clock.last_day) - year(answers.date) > 20 as is_too_early
    from answers
    cross join {{ ref('int_clock') }} as clock
    inner join risk_items on answers.item_id = risk_items.item_id
    inner join {{ source('inputs', 'loads') }} as loads on answers.load_id = loads.load_id
    left join {{ ref('int_item_keys') }} as item_keys
        on answers.item_id = item_keys.item_id and answers.response = item_keys.response
    where answers.response is not null
)

select
    *,
    coalesce(is_too_late or is_too_early, false) as has_doubtful_date
from judged
where person_id in (
    select positive.person_id from judged as positive
    where positive.is_positive
)
