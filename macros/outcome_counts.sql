{# Adds up each column of int_outcome_flags over a group. #}
{% macro outcome_counts() -%}
{%- for name in [
    'n_open', 'n_started', 'n_end_unknown', 'n_paired', 'n_rated', 'n_improved', 'n_deteriorated',
    'n_with_cutoff', 'n_all_cases', 'n_cases', 'n_recovered', 'n_reliably_recovered',
] %}
cast(sum({{ name }}) as bigint) as {{ name }},
{%- endfor %}
sum(sum_baseline) as sum_baseline,
sum(sum_change) as sum_change,
sum(sum_change_squared) as sum_change_squared
{%- endmacro %}

{# Adds up flags or their sums for a mart. Without a threshold or a cutoff, a count is null, not 0. #}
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
