{%- set has_better = "fits.term = 'change' and fits.level = meanings.level"
    ~ ' and meanings.better_d is not null' %}

with

fits as (
    select * from {{ ref('pre_post_fits') }}
    union all
    select * exclude (shifted_items, shifted_share, unshifted_d, unshifted_d_low, unshifted_d_high)
    from {{ ref('latent_fits') }}
),

waves as (select * from {{ ref('int_waves') }}),

links as (select distinct name from {{ source('inputs', 'link_members') }}),

calibrations as (
    select * from {{ ref('calibration_fits') }}
    where is_active
),

scored as (
    select
        instrument,
        scale,
        coalesce(service, '(no service)') as service,
        sum(n_started + n_open) as n,
        sum(n_all_cases) as n_cases,
        sum(n_with_cutoff) as n_with_cutoff
    from {{ ref('int_outcome_cells') }}
    group by instrument, scale, service
),

everyone as (
    select
        instrument,
        scale,
        service,
        sum(n) as n,
        1e0 * sum(n_cases) / nullif(sum(n_with_cutoff), 0) as case_share
    from scored
    group by grouping sets ((instrument, scale), (instrument, scale, service))
),

on_scores as (
    select * from fits
    where metric = 'score' and term = 'change'
),

-- Labelled waves, dated appointments and reviews are fitted apart, and a service may have only one.
absent as (
    select
        pooled.instrument,
        pooled.scale,
        pooled.occasion,
        array_to_string(list_sort(array_agg(scored.service)), ', ') as services
    from on_scores as pooled
    inner join scored on pooled.instrument = scored.instrument and pooled.scale = scored.scale
    left join on_scores as own
        on
            pooled.instrument = own.instrument
            and pooled.scale = own.scale
            and pooled.occasion = own.occasion
            and scored.service = own.service
    where pooled.level = 'pooled' and own.service is null and scored.service != '(no service)'
    group by pooled.instrument, pooled.scale, pooled.occasion
),

references_given as (
    select
        scales.instrument,
        scales.scale,
        coalesce(given.sd, scales.sd) as sd
    from {{ ref('stg_scales') }} as scales
    left join {{ source('inputs', 'reference_sds') }} as given
        on scales.instrument || '.' || scales.scale = given.name
),

-- A raw figure that lies within 0.1 of its link's does not mislead.
meanings as (
    select
        meanings.*,
        not meanings.is_from_link
        or coalesce(abs(on_scores.d - meanings.better_d) >= 0.1, true) as misleads_on_scores,
        ': d is ' || {{ fixed('meanings.better_d', 2) }} || ' by ' || meanings.better_from as said
    from {{ ref('int_changed_meanings') }} as meanings
    left join on_scores
        on
            meanings.instrument = on_scores.instrument
            and meanings.scale = on_scores.scale
            and meanings.occasion = on_scores.occasion
            and on_scores.level = 'pooled'
),

judged as (
    select
        fits.*,
        fits.method = 'first_to_last' or coalesce(waves.is_headline, false) as is_headline,
        case
            when meanings.level is not null
                then 'its items change their meaning over time' || coalesce(
                    case when {{ has_better }} then meanings.said end, ': see the mart dif'
                )
            when fits.metric = 'latent' then calibrations.latent_doubt
            when fits.metric = 'theta' then calibrations.theta_doubt
        end as doubt,
        case
            when meanings.level is not null then 'items_change_meaning'
            else calibrations.doubt_code
        end as doubt_code,
        {%- for name in ['better_d', 'better_d_low', 'better_d_high', 'better_from'] %}
            case when {{ has_better }} then meanings.{{ name }} end as {{ name }},
        {%- endfor %}
        case when everyone.n is not null then greatest(everyone.n - fits.n_persons, 0) end
            as n_left_out,
        everyone.case_share as baseline_case_share,
        absent.services as services_left_out,
        references_given.sd as reference_sd,
        fits.metric = 'latent' and fits.estimate is not null and on_scores.n_persons is not null
        and fits.n_persons < 0.9 * least(on_scores.n_persons, {{ option('max_persons') }})
            as lacks_totals
    from fits
    left join everyone
        on
            fits.instrument = everyone.instrument
            and fits.scale = everyone.scale
            and fits.service is not distinct from everyone.service
    left join absent
        on
            fits.instrument = absent.instrument
            and fits.scale = absent.scale
            and fits.occasion = absent.occasion
            and fits.service is null
    left join on_scores
        on
            fits.instrument = on_scores.instrument
            and fits.scale = on_scores.scale
            and fits.occasion = on_scores.occasion
            and on_scores.level = 'pooled'
    left join meanings
        on
            fits.instrument = meanings.instrument
            and fits.scale = meanings.scale
            and fits.occasion = meanings.occasion
            and replace(fits.level, 'service', 'pooled') = meanings.level
            and (fits.metric != 'score' or (meanings.misleads_on_scores and fits.term = 'change'))
    left join references_given
        on
            fits.instrument = references_given.instrument
            and fits.scale = references_given.scale
            and fits.metric = 'score'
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
        when doubt is null and lacks_totals then 'it leaves out everyone who has only a total'
        when doubt is null or estimate is null then status
        when status = 'ok' then doubt
        else doubt || '; ' || status
    end as status,
    case
        when doubt is null and lacks_totals then 'lacks_totals'
        when doubt is null or estimate is null then status_code
        else doubt_code
    end as status_code,
    method,
    is_headline,
    -- A raw change is what it is. Its status says if it misleads as a measure of the trait.
    doubt is not null and metric != 'score' as is_in_doubt,
    n_seen,
    if_leavers_unchanged,
    case when term = 'change' then -estimate / nullif(1 - 1e0 * n_seen / n_persons, 0) end
        as tipping_delta,
    baseline_difference,
    baseline_difference_se,
    n_left_out,
    services_left_out,
    baseline_case_share,
    reference_sd,
    estimate / reference_sd as reference_d,
    ci_low / reference_sd as reference_d_low,
    ci_high / reference_sd as reference_d_high,
    ci_low > 0 or ci_high < 0 as is_clear,
    calibration_se,
    better_d,
    better_d_low,
    better_d_high,
    better_from
from judged
