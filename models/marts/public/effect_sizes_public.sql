{%- set here = place('instrument') -%}
{%- set width -%}
    case when effects.metric = 'score' then {{ score_width('scales') }} else 2 end
{%- endset -%}

with

scales as (select * from {{ ref('int_scales') }}),

stepped as (
    select
        effects.*,
        effects.ci_high - effects.estimate as margin,
        {{ mean_step(nearest_five('effects.n_least'), width, '1e-2') }} as step,
        {{ mean_step(nearest_five('effects.n_least'), 2, '1e-2') }} as latent_step
    from {{ ref('effect_sizes') }} as effects
    left join scales on effects.instrument = scales.instrument and effects.scale = scales.scale
    where effects.estimate is not null and {{ is_shown('effects.n_least') }}
),

-- d and the intervals follow from the published estimate, or each would narrow it further.
shown as (
    select
        *,
        {{ in_steps('estimate') }} / nullif(baseline_sd, 0) as shown_d,
        {{ margin_in_steps('margin') }} * (d_high - d) / nullif(margin, 0) as d_margin
    from stepped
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
    {{ shown('n_persons', here) }} as n_persons,
    {{ in_steps('estimate') }} as estimate,
    {{ stepped_interval('estimate', 'margin', 'ci') }},
    {{ rounded('shown_d', 2) }} as d,
    {{ rounded('shown_d - d_margin', 2) }} as d_low,
    {{ rounded('shown_d + d_margin', 2) }} as d_high,
    direction,
    status,
    status_code,
    method,
    is_headline,
    is_in_doubt,
    {{ shown('n_seen', here) }} as n_seen,
    {{ in_steps('if_leavers_unchanged') }} as if_leavers_unchanged,
    {{ in_steps('baseline_difference') }} as baseline_difference,
    {{ shown('n_left_out', here) }} as n_left_out,
    services_left_out,
    reference_sd,
    {{ rounded('(' ~ in_steps('estimate') ~ ') / reference_sd', 2) }} as reference_d,
    is_clear,
    {%- for name in ['better_d', 'better_d_low', 'better_d_high'] %}
        {{ in_steps(name, 'latent_step') }} as {{ name }},
    {%- endfor %}
    better_from
from shown
where
    {{ shown('n_persons', here) }} is not null
    and (n_seen is null or {{ shown('n_seen', here) }} is not null)
