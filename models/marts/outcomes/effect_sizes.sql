with

fits as (
    select * from {{ ref('pre_post_fits') }}
    union all
    select * from {{ ref('latent_fits') }}
),

waves as (select * from {{ ref('int_waves') }}),

links as (select distinct name from {{ source('inputs', 'link_members') }}),

calibrations as (
    select * from {{ ref('calibration_fits') }}
    where is_active
),

judged as (
    select
        fits.*,
        fits.method = 'first_to_last' or coalesce(waves.is_headline, false) as is_headline,
        case fits.metric
            when 'latent' then calibrations.latent_doubt
            when 'theta' then calibrations.theta_doubt
        end as doubt,
        calibrations.doubt_code
    from fits
    left join waves on fits.instrument = waves.instrument and fits.occasion = waves.occasion
    left join links on fits.instrument = links.name
    left join calibrations
        on calibrations.name = case
            when links.name is not null and right(fits.scale, 6) != '_rasch' then fits.instrument
            else fits.instrument || '.' || fits.scale
        end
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
        when term = 'arm_difference' and (se is null or not {{ option('randomised') }}) then null
        when estimate = 0 then 'neither'
        when (estimate > 0) = (higher_is = 'better') then 'better'
        when estimate is not null then 'worse'
    end as direction,
    n_levels,
    on_boundary,
    case
        when doubt is null or estimate is null then status
        when status = 'ok' then doubt
        else doubt || '; ' || status
    end as status,
    case when doubt is null or estimate is null then status_code else doubt_code end as status_code,
    method,
    is_headline,
    doubt is not null as is_in_doubt,
    n_seen,
    if_leavers_unchanged,
    case when term = 'change' then -estimate / nullif(1 - 1e0 * n_seen / n_persons, 0) end
        as tipping_delta,
    baseline_difference,
    baseline_difference_se
from judged
