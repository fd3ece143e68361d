with

fits as (
    select * from {{ ref('pre_post_fits') }}
    union all
    select * from {{ ref('latent_fits') }}
)

select
    level,
    service,
    instrument,
    scale,
    metric,
    occasion,
    occasion_number,
    term,
    arm,
    reference_arm,
    n_persons,
    n_least,
    estimate,
    se,
    df,
    p,
    ci_low,
    ci_high,
    baseline_sd,
    d,
    d_low,
    d_high,
    case
        when estimate = 0 then 'neither'
        when (estimate > 0) = (higher_is = 'better') then 'better'
        when estimate is not null then 'worse'
    end as direction,
    n_levels,
    on_boundary,
    status
from fits
