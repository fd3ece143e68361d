{%- set category_faults = [
    ('rare', 'null', '10', "'is rare: expected at least 10 answers'"),
    ('misfit', 'outfit', '2', "'misfits: outfit ' || " ~ fixed('outfit', 1)
     ~ " || ', expected under 2'"),
    ('disordered_threshold', 'threshold', 'null', "'is never the likeliest answer: threshold ' || "
     ~ fixed('threshold', 2) ~ " || ', expected under the next one'"),
    ('disordered_average', 'average_measure', 'null', "'is out of order: average measure ' || "
     ~ fixed('average_measure', 2) ~ " || ', expected above the one before'"),
] -%}

with

unmet as (select * from {{ ref('int_unmet_criteria') }}),

biased as (
    select * from {{ ref('dif_tests') }}
    where is_flagged
),

drifting as (
    select * from {{ ref('item_drift') }}
    where is_drifting
),

-- This is the only check that is reported when it passes too, since the comparison is its point.
equity as (
    select
        means.name,
        means.instrument_1,
        means.instrument_2,
        replace(means.statistic, 'first_order', 'equity') as statistic,
        case
            when means.statistic = 'first_order' then 'linked theta' else 'the raw-score analogues'
        end as metric,
        means.estimate as difference,
        spreads.estimate as ratio,
        0 between means.ci_low and means.ci_high as means_agree,
        1 between spreads.ci_low and spreads.ci_high as spreads_agree
    from {{ ref('link_equity') }} as means
    inner join {{ ref('link_equity') }} as spreads
        on
            means.name = spreads.name
            and means.instrument_1 = spreads.instrument_1
            and means.instrument_2 = spreads.instrument_2
            and replace(means.statistic, 'first', 'second') = spreads.statistic
    where
        means.statistic in ('first_order', 'raw_first_order')
        and coalesce(means.occasion, spreads.occasion) is null
        and means.n_persons >= 30
        and means.ci_low + spreads.ci_low is not null
),

categories as (
    select * from {{ ref('category_statistics') }}
    where category is not null
)

select
    instrument,
    scale,
    item,
    topic,
    statistic,
    estimate,
    threshold,
    called || ' ' || wording || ' ' || {{ fixed('estimate', 'decimals') }}
    || ', expected ' || expected || '.' as message
from unmet

union all

select
    instrument,
    scale,
    item,
    'dif' as topic,
    method as statistic,
    p_adjusted as estimate,
    0.05e0 as threshold,
    {{ item_name('instrument', 'item') }} || ' works differently by ' || attribute || ': '
    || case method
        when 'lrt' then 'likelihood ratio'
        when 'mimic' then 'MIMIC'
        else 'Mantel-Haenszel'
    end || ' adjusted p '
    || case when p_adjusted < 0.001 then 'under 0.001' else {{ fixed('p_adjusted', 3) }} end
    || ', expected at least 0.05.' as message
from biased

union all

select
    instrument,
    cast(null as varchar) as scale,
    item,
    'drift' as topic,
    'drift' as statistic,
    effect as estimate,
    0.2e0 * sign(effect) as threshold,
    {{ item_name('instrument', 'item') }} || ' has drifted from ' || calibration_id
    || ': newer answers are off by ' || printf('%+.2f', effect)
    || ' SD, expected within 0.2.' as message
from drifting

union all

select
    instrument_1 as instrument,
    cast(null as varchar) as scale,
    cast(null as varchar) as item,
    'equity' as topic,
    statistic,
    ratio as estimate,
    1e0 as threshold,
    'In the link ' || name || ', on ' || metric || ', '
    || instrument_1 || ' and ' || instrument_2 || ' ' || case
        when means_agree and spreads_agree then 'agree in mean and in spread'
        when means_agree then 'agree in mean but differ in spread'
        when spreads_agree then 'agree in spread but differ in mean'
        else 'differ in mean and in spread'
    end || ': mean difference ' || {{ fixed('difference', 2) }} || ', expected 0; variance ratio '
    || {{ fixed('ratio', 2) }} || ', expected 1.' as message
from equity

{% for fault, estimate, threshold, wording in category_faults %}
    union all

    select
        instrument,
        scale,
        cast(null as varchar) as item,
        'categories' as topic,
        '{{ fault }}' as statistic,
        cast({{ estimate }} as double) as estimate,
        cast({{ threshold }} as double) as threshold,
        'The category scoring ' || {{ plain('points') }} || ' in scale ' || scale || ' '
        || {{ wording }} || '.' as message
    from categories
    where list_contains(string_split(status_code, ','), '{{ fault }}')
{% endfor %}
