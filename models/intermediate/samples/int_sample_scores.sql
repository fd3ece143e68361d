with

sampled as (select * from {{ ref('int_sample') }}),

scores as (select * from {{ ref('scores') }})

select
    scores.assessment_id,
    scores.episode_id,
    scores.instrument,
    scores.scale,
    scores.occasion,
    scores.occasion_number,
    scores.score,
    scores.band
from scores
inner join sampled on scores.assessment_id = sampled.assessment_id
where scores.score is not null
