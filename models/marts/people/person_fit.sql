with

results as (select * from {{ ref('person_measures') }}),

assessments as (select * from {{ ref('assessments') }})

select
    assessments.assessment_id,
    assessments.person_id,
    assessments.episode,
    results.instrument,
    results.scale,
    results.measure,
    results.se,
    results.infit,
    results.outfit,
    results.infit_z,
    results.outfit_z,
    results.status,
    results.centred_measure,
    assessments.service
from results
inner join assessments on results.assessment_id = assessments.assessment_id
