{# Counts and sums the rows of outcome_results, here called `results`, over a group that has one
   outcome. Every figure of every outcome is made from these. #}
{% macro result_sums() -%}
{%- set is_settled = "results.status != 'pending'" -%}
{%- for name, condition in {
    'n_counted': "results.status = 'counted'",
    'n_missing': "results.status = 'missing'",
    'n_pending': "results.status = 'pending'",
    'n_awaited': "results.status = 'pending' and results.reason_code != 'episode_open'",
    'n_no_threshold': "results.reason_code = 'no_threshold'",
    'n_followed': is_settled ~ ' and results.is_followed',
    'n_provisional': 'results.value is not null and results.is_provisional',
    'n_switched': is_settled ~ ' and results.is_switched',
    'n_suspect': is_settled ~ ' and results.is_suspect',
    'n_end_unknown': is_settled ~ ' and results.ending is null',
}.items() %}
count(case when {{ condition }} then 1 end) as {{ name }},
{%- endfor %}
count(results.value) as n,
coalesce(sum(results.value), 0) as total,
sum(results.value * results.value) as squares,
sum(case when results.value is not null then results.baseline end) as baselines,
count(results.estimated_value) as n_estimated,
sum(results.estimated_value) as estimated_total
{%- endmacro %}

{# Sets the outcomes of each scale side by side. `sums` has result_sums() by outcome, and `keys` maps
   the name of each other column to group by to its SQL. #}
{% macro counts_by_scale(sums, keys) -%}
{%- set settled = 'sums.n_counted + sums.n_missing' -%}
select
    outcomes.instrument,
    outcomes.scale,
    {%- for name, key in keys.items() %}
    {{ key }} as {{ name }},
    {%- endfor %}
    {%- for name, which, amount in [
        ('n_open', 'is_first', 'sums.n_pending'),
        ('n_started', 'is_first', settled),
        ('n_paired', 'is_first', 'sums.n_followed'),
        ('n_end_unknown', 'is_first', 'sums.n_end_unknown'),
        ('n_switched', 'is_first', 'sums.n_switched'),
        ('n_suspect', 'is_first', 'sums.n_suspect'),
        ('n_with_cutoff', 'is_first and outcomes.has_cutoff', settled),
        ('n_rated', "figure = 'improved'", 'sums.n'),
        ('n_improved', "figure = 'improved'", 'sums.total'),
        ('n_deteriorated', "figure = 'deteriorated'", 'sums.total'),
        ('n_all_cases', "figure = 'recovered'", settled),
        ('n_cases', "figure = 'recovered'", 'sums.n'),
        ('n_recovered', "figure = 'recovered'", 'sums.total'),
        ('n_reliably_recovered', "figure = 'reliably_recovered'", 'sums.total'),
    ] %}
    cast(sum(case when outcomes.{{ which }} then {{ amount }} else 0 end) as bigint) as {{ name }},
    {%- endfor %}
    {%- for name, amount in {
        'sum_baseline': 'baselines', 'sum_change': 'total', 'sum_change_squared': 'squares',
    }.items() %}
    sum(case when outcomes.figure = 'change' and sums.n > 0 then sums.{{ amount }} end)
        as {{ name }}{{ ',' if not loop.last }}
    {%- endfor %}
from {{ sums }} as sums
inner join {{ ref('scale_outcomes') }} as outcomes on sums.outcome = outcomes.outcome
group by outcomes.instrument, outcomes.scale, {{ keys.values() | join(', ') }}
{%- endmacro %}

{# Adds up rows of counts_by_scale. Without a threshold or a cutoff, a count is null, not 0. #}
{% macro outcome_totals() -%}
{%- set is_rated = 'sum(n_rated) = sum(n_paired)' -%}
{%- set has_cutoff = 'sum(n_with_cutoff) > 0' -%}
cast(sum(n_started) as bigint) as n_started,
cast(sum(n_paired) as bigint) as n_paired,
{%- for name, condition in [
    ('n_improved', is_rated),
    ('n_deteriorated', is_rated),
    ('n_cases', has_cutoff),
    ('n_all_cases', has_cutoff),
    ('n_recovered', has_cutoff),
    ('n_reliably_recovered', is_rated ~ ' and ' ~ has_cutoff),
] %}
case when {{ condition }} then cast(sum({{ name }}) as bigint) end as {{ name }},
{%- endfor %}
sum(sum_baseline) / nullif(sum(n_paired), 0) as mean_baseline,
sum(sum_change) / nullif(sum(n_paired), 0) as mean_change,
{{ margin('sum(n_paired)', 'sum(sum_change)', 'sum(sum_change_squared)') }} as change_margin
{%- endmacro %}

{# Joins a service's quarter to each level and period of int_rollups that it belongs to. #}
{% macro counts_towards(cells, rollups) -%}
{{ cells }}.service is not distinct from {{ rollups }}.home_service
and {{ cells }}.quarter is not distinct from {{ rollups }}.home_quarter
{%- endmacro %}

{# Counts the rows of `people` that share these columns, at each level and period of `rollups`. #}
{% macro rolled_up(people, rollups, columns) -%}
select
    {{ rollups }}.level,
    {{ rollups }}.service,
    {{ rollups }}.period,
    {{ columns }},
    sum(cells.n) as n_persons,
    {{ period_columns(rollups ~ '.period') }}
from (
    select service, quarter, {{ columns }}, count(*) as n
    from {{ people }}
    group by service, quarter, {{ columns }}
) as cells
inner join {{ rollups }} on {{ counts_towards('cells', rollups) }}
group by {{ rollups }}.level, {{ rollups }}.service, {{ rollups }}.period, {{ columns }}
{%- endmacro %}

{# Lists the levels and periods that each service and quarter in `cells` counts towards. #}
{% macro rollups_of(cells) -%}
select
    homes.service as home_service,
    homes.quarter as home_quarter,
    levels.level,
    case
        when levels.level = 'service' then coalesce(homes.service, '(no service)')
    end as service,
    case spans.span
        when 'all' then 'all'
        when 'year' then {{ year_of('homes.quarter') }}
        else homes.quarter
    end as period
from (select distinct service, quarter from {{ cells }}) as homes
cross join (
    select 'overall' as level
    union all
    select 'service' as level where exists (select 1 from {{ cells }} where service is not null)
) as levels
cross join (
    select 'all' as span union all select 'year' as span union all select 'quarter' as span
) as spans
where homes.quarter is not null or spans.span = 'all'
{%- endmacro %}
