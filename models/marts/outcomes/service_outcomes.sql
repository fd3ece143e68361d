with

cells as (select * from {{ ref('int_outcome_cells') }}),

rollups as (select * from {{ ref('int_rollups') }}),

estimates as (select * from {{ ref('service_estimates') }}),

scales as (select * from {{ ref('scales') }}),

warnings as (
    select
        service,
        min(setting) as setting
    from {{ ref('episode_warnings') }}
    where withholds_verdict
    group by service
),

totals as (
    select
        rollups.level,
        rollups.service,
        rollups.period,
        cells.instrument,
        cells.scale,
        sum(cells.n_open) as n_open,
        sum(cells.n_switched) as n_switched,
        sum(cells.n_straight_lined) as n_straight_lined,
        sum(cells.n_repeated) as n_repeated,
        sum(cells.sum_case_change) / nullif(sum(cells.n_cases), 0) as mean_case_change,
        {{ outcome_totals() }}
    from cells
    inner join rollups on {{ counts_towards('cells', 'rollups') }}
    group by
        rollups.level,
        rollups.service,
        rollups.period,
        cells.instrument,
        cells.scale
)

select
    totals.level,
    totals.service,
    totals.period,
    totals.instrument,
    totals.scale,
    totals.n_started,
    totals.n_paired,
    totals.n_cases,
    totals.n_improved,
    totals.n_deteriorated,
    totals.n_recovered,
    totals.n_reliably_recovered,
    {{ rate('paired_rate', 'totals.n_paired', 'totals.n_started') }},
    {{ rate('improvement_rate', 'totals.n_improved', 'totals.n_paired') }},
    {{ rate('deterioration_rate', 'totals.n_deteriorated', 'totals.n_paired') }},
    {{ rate('recovery_rate', 'totals.n_recovered', 'totals.n_cases') }},
    {{ rate(
        'reliable_recovery_rate', 'totals.n_reliably_recovered', 'totals.n_cases'
    ) }},
    totals.mean_baseline,
    totals.mean_change,
    totals.mean_change - totals.change_margin as mean_change_low,
    totals.mean_change + totals.change_margin as mean_change_high,
    estimates.adjusted_change,
    estimates.shrunken_change,
    estimates.shrunken_change_se,
    estimates.funnel_centre,
    estimates.funnel_variance,
    estimates.funnel_tau2,
    estimates.limit_95_low,
    estimates.limit_95_high,
    estimates.limit_998_low,
    estimates.limit_998_high,
    case
        when estimates.limits_passed = 0 then 'none'
        when (estimates.limits_passed > 0) = (scales.higher_is = 'worse') then 'worse'
        when estimates.limits_passed is not null then 'better'
    end as signal,
    case
        when abs(estimates.limits_passed) >= 2 then 99.8
        when abs(estimates.limits_passed) = 1 then 95.0
    end as signal_level,
    {{ status_columns([
        ('totals.n_started = 0', 'none_finished', "'no episode has finished yet'"),
        ('totals.n_paired = 0', 'no_follow_up', "'nobody has a follow-up yet'"),
        ('warnings.setting is not null', 'needs_setting',
            "'not compared until ' || warnings.setting || ' is set'"),
        ('totals.mean_change is null', 'joint', "'joint measures have no score'"),
        ("estimates.status_code = 'low_follow_up'", 'low_follow_up', 'estimates.status'),
        ("estimates.status_code = 'high_follow_up'", 'high_follow_up', 'estimates.status'),
        ("estimates.status_code = 'suspect_forms'", 'suspect_forms', 'estimates.status'),
        ('totals.n_switched >= 0.05 * totals.n_started', 'measure_switched',
            "'understated, and not compared: clients moved to or from another instrument'"),
        ('totals.n_improved is null', 'no_threshold',
            "'no threshold for reliable change: see scale_norms'"),
        ('estimates.status is null', 'needs_setting', "'not compared: see episode_warnings'"),
    ], otherwise='estimates') }},
    totals.n_open,
    totals.n_all_cases,
    {{ rate('all_cases_recovery_rate', 'totals.n_recovered', 'totals.n_all_cases') }},
    {{ period_columns('totals.period') }},
    totals.mean_case_change,
    totals.mean_change * totals.n_paired / nullif(totals.n_started, 0) as if_leavers_unchanged,
    abs(totals.mean_change) > totals.change_margin as is_change_clear,
    totals.n_straight_lined,
    totals.n_repeated,
    abs(estimates.limits_passed) = 3 as stands_out
from totals
left join warnings on totals.service = warnings.service
left join scales
    on totals.instrument = scales.instrument and totals.scale = scales.scale
left join estimates
    on
        totals.instrument = estimates.instrument
        and totals.scale = estimates.scale
        and totals.period = estimates.period
        and totals.service is not distinct from estimates.service
