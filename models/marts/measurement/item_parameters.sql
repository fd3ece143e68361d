with

versions as (select * from {{ ref('calibration_versions') }})

select
    parameters.calibration_id,
    parameters.name,
    parameters.instrument,
    parameters.item,
    parameters.occasion,
    parameters.parameter,
    parameters.estimate,
    parameters.se,
    parameters.is_fixed,
    parameters.is_active,
    calibrations.model,
    calibrations.scoring_key
from versions as parameters
inner join versions as calibrations
    on parameters.calibration_id = calibrations.calibration_id
where parameters.result = 'parameter' and calibrations.result = 'calibration'
