with

scores as (select * from {{ ref('int_item_scores') }}),

scales as (select * from {{ ref('int_scales') }}),

profiles as (select * from {{ ref('stg_invalid_profiles') }})

select distinct scores.assessment_id
from scores
inner join scales on scores.scale_id = scales.scale_id
inner join profiles
    on
        scales.instrument = profiles.instrument
        and scales.scale = profiles.scale
        and scores.only_response = profiles.response
where scores.status = 'scored'
