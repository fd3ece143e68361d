{%- set limits = ['limit_95_low', 'limit_95_high', 'limit_998_low', 'limit_998_high'] -%}
{%- set others = 'outcomes.n_others' -%}

with

outcomes as (
    select
        *,
        max(n_paired) over (partition by instrument, scale, period) - n_paired as n_others
    from {{ ref('service_outcomes') }}
),

counts as (
    {{ protected('service_outcomes') }}
),

scales as (select * from {{ ref('scales') }}),

stepped as (
    select
        counts.*,
        {%- for column in [
            'mean_baseline', 'mean_change', 'adjusted_change', 'shrunken_change',
            'shrunken_change_se', 'funnel_centre', 'funnel_variance', 'funnel_tau2'
        ] + limits %}
            outcomes.{{ column }},
        {%- endfor %}
        {{ mean_step('counts.n_paired', score_width('scales'), '1e-1') }} as step,
        outcomes.mean_case_change,
        {{ mean_step('counts.n_cases', score_width('scales'), '1e-1') }} as case_step,
        -- A service's limits are drawn from the other services.
        case
            when counts.n_paired > 0 and outcomes.signal is not null and {{ is_shown(others) }}
                then {{ mean_step(nearest_five(others), score_width('scales'), '1e-2') }}
        end as others_step,
        case when counts.n_paired > 0 then outcomes.signal end as signal,
        case when counts.n_paired > 0 then outcomes.signal_level end as signal_level,
        case when counts.n_paired > 0 then outcomes.stands_out end as stands_out,
        case when counts.n_paired > 0 then outcomes.is_change_clear end as is_change_clear,
        outcomes.mean_change_high - outcomes.mean_change as margin,
        {{ status_columns([(
            "counts.has_hidden and outcomes.status_code not in (
                'needs_setting', 'low_follow_up', 'high_follow_up', 'measure_switched',
                'suspect_forms'
            )",
            'small_counts_hidden', "'small counts are hidden'"
        )], otherwise='outcomes') }}
    from counts
    inner join outcomes
        on
            counts.instrument = outcomes.instrument
            and counts.scale = outcomes.scale
            and counts.period = outcomes.period
            and counts.service is not distinct from outcomes.service
    left join scales on counts.instrument = scales.instrument and counts.scale = scales.scale
)

select
    level,
    service,
    period,
    instrument,
    scale,
    n_started,
    n_paired,
    n_cases,
    n_improved,
    n_deteriorated,
    n_recovered,
    n_reliably_recovered,
    {{ with_public_interval('paired_rate', 'n_started') }},
    {{ with_public_interval('improvement_rate', 'n_paired') }},
    {{ with_public_interval('deterioration_rate', 'n_paired') }},
    {{ with_public_interval('recovery_rate', 'n_cases') }},
    {{ with_public_interval('reliable_recovery_rate', 'n_cases') }},
    {{ in_steps('mean_baseline') }} as mean_baseline,
    {{ in_steps('mean_change') }} as mean_change,
    {{ stepped_interval('mean_change', 'margin', 'mean_change') }},
    {{ in_steps('adjusted_change') }} as adjusted_change,
    {{ in_steps('shrunken_change') }} as shrunken_change,
    {{ rounded('shrunken_change_se + 0 * step', 1) }} as shrunken_change_se,
    {{ in_steps('funnel_centre', 'others_step') }} as funnel_centre,
    {{ rounded('funnel_variance + 0 * others_step', 2) }} as funnel_variance,
    {{ rounded('funnel_tau2 + 0 * others_step', 3) }} as funnel_tau2,
    {%- for column in limits %}
        {{ in_steps(column, 'others_step') }} as {{ column }},
    {%- endfor %}
    signal,
    signal_level,
    status,
    status_code,
    n_open,
    n_all_cases,
    {{ with_public_interval('all_cases_recovery_rate', 'n_all_cases') }},
    {{ period_columns() }},
    {{ in_steps('mean_case_change', 'case_step') }} as mean_case_change,
    {{ rounded('(' ~ in_steps('mean_change') ~ ') * paired_rate', 1) }} as if_leavers_unchanged,
    is_change_clear,
    is_coarse,
    stands_out
from stepped
