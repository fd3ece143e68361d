with

collapsing as (
    select choices.instrument
    from {{ ref('stg_choices') }} as choices
    inner join {{ source('inputs', 'validations') }} as plans
        on choices.instrument = plans.instrument
    group by choices.instrument, choices.response_set
    having count(distinct choices.points) < count(*)
),

baselines as (
    select sampled.*
    from {{ ref('int_sample') }} as sampled
    where
        sampled.occasion_number = 1
        and sampled.codes is not null
        and sampled.instrument in (select collapsing.instrument from collapsing)
)

select
    baselines.draw,
    responses.instrument,
    responses.item,
    responses.response
from {{ ref('responses') }} as responses
inner join baselines on responses.assessment_id = baselines.assessment_id
where responses.status = 'answered'
