with

scales as (select * from {{ ref('scales') }}),

declared as (select * from {{ ref('int_scales') }}),

norms as (
    select * from {{ ref('norm_versions') }}
    where is_active
),

limits as (
    select distinct
        instrument,
        scale,
        theta_cutoff
    from {{ ref('band_limits') }}
),

scores as (
    {{ of_pending_persons(ref('int_all_scores')) }} and counts_for_change and is_in_treatment
),

ends as (
    select
        episode_id,
        instrument,
        scale,
        count(*) as n_scored,
        arg_min(assessment_id, occasion_number) as first_id,
        arg_max(assessment_id, occasion_number) as last_id
    from scores
    group by episode_id, instrument, scale
),

pairs as (
    select
        ends.episode_id,
        ends.instrument,
        ends.scale,
        ends.n_scored,
        earlier.person_id,
        earlier.episode,
        earlier.service,
        earlier.arm,
        earlier.occasion as baseline_occasion,
        later.occasion as last_occasion,
        earlier.date as baseline_date,
        later.date as last_date,
        earlier.score as baseline_score,
        later.score as last_score,
        earlier.own_cutoff as cutoff,
        earlier.band as baseline_band,
        later.band as last_band,
        earlier.theta as baseline_theta,
        later.theta as last_theta,
        earlier.theta_band as baseline_theta_band,
        later.theta_band as last_theta_band,
        case when ends.n_scored > 1 then later.date else earlier.date end
            as period_date,
        round(later.score - earlier.score, 9) as change,
        sqrt(power(earlier.theta_se, 2) + power(later.theta_se, 2))
            as theta_change_se
    from ends
    inner join scores as earlier
        on
            ends.first_id = earlier.assessment_id
            and ends.instrument = earlier.instrument
            and ends.scale = earlier.scale
    left join scores as later
        on
            case when ends.n_scored > 1 then ends.last_id end
            = later.assessment_id
            and ends.instrument = later.instrument
            and ends.scale = later.scale
),

measured as (
    select
        pairs.*,
        scales.higher_is = 'worse' as is_higher_worse,
        case
            when scales.method = 'link' then scales.cutoff
            when pairs.cutoff = scales.cutoff then limits.theta_cutoff
        end as theta_cutoff,
        pairs.change / norms.se_of_change as reliable_change_index,
        (pairs.last_theta - pairs.baseline_theta) / pairs.theta_change_se
            as theta_change_index,
        case
            when scales.method = 'link' then abs(pairs.change) > 1.96 * pairs.theta_change_se
            when declared.reliable_change is not null
                then abs(pairs.change) >= declared.reliable_change
            else abs(pairs.change) > 1.96 * norms.se_of_change
        end as is_reliable
    from pairs
    inner join scales
        on pairs.instrument = scales.instrument and pairs.scale = scales.scale
    left join declared
        on pairs.instrument = declared.instrument and pairs.scale = declared.scale
    left join norms
        on pairs.instrument = norms.instrument and pairs.scale = norms.scale
    left join limits
        on pairs.instrument = limits.instrument and pairs.scale = limits.scale
)

select
    *,
    case
        when not is_reliable then 'unchanged'
        when is_reliable and (change > 0) = is_higher_worse then 'deteriorated'
        when is_reliable then 'improved'
    end as reliable_change,
    (baseline_score >= cutoff) = is_higher_worse as was_case,
    (last_score >= cutoff) = is_higher_worse as is_case,
    case
        when baseline_band = last_band then 'same'
        when baseline_band != last_band and (change > 0) = is_higher_worse
            then 'worse'
        when baseline_band != last_band then 'better'
    end as band_move,
    case
        when abs(theta_change_index) <= 1.96 then 'unchanged'
        when (theta_change_index > 0) = is_higher_worse then 'deteriorated'
        when theta_change_index is not null then 'improved'
    end as theta_reliable_change,
    (baseline_theta >= theta_cutoff) = is_higher_worse as theta_was_case,
    (last_theta >= theta_cutoff) = is_higher_worse as theta_is_case
from measured
