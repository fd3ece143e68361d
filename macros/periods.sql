{# Gives the first day of a date's month. #}
{% macro month_of(day) -%}
cast(date_trunc('month', {{ day }}) as date)
{%- endmacro %}

{# Names a date's quarter, as in 2025-Q3. #}
{% macro quarter_of(day) -%}
cast(year({{ day }}) as varchar) || '-Q' || cast(quarter({{ day }}) as varchar)
{%- endmacro %}

{# Names the year that a quarter is in: 2025, or 2024-25 where years do not start in January. #}
{% macro year_of(quarter) -%}
{%- set year = 'try_cast(left(' ~ quarter ~ ', 4) as integer)' -%}
{%- set last_month = '3 * try_cast(right(' ~ quarter ~ ', 1) as integer)' -%}
case
    when {{ option('first_month') }} = 1 then left({{ quarter }}, 4)
    when {{ last_month }} < {{ option('first_month') }}
        then cast({{ year }} - 1 as varchar) || '-' || right(cast({{ year }} as varchar), 2)
    else left({{ quarter }}, 4) || '-' || right(cast({{ year }} + 1 as varchar), 2)
end
{%- endmacro %}

{# Splits a period such as all, 2025 or 2025-Q3 into two columns, for a chart's axis and filters. #}
{% macro period_columns(period='period') -%}
case
    when {{ period }} = 'all' then 'all' when {{ period }} like '%Q%' then 'quarter' else 'year'
end as period_type,
make_date(try_cast(left({{ period }}, 4) as integer), cast(case
    when {{ period }} like '%Q%' then 3 * try_cast(right({{ period }}, 1) as integer) - 2
    else {{ option('first_month') }}
end as integer), 1) as period_start
{%- endmacro %}

{# Tests whether a date lies after its file was loaded. A day's grace is for time zones. #}
{% macro is_in_future(day, loaded_at) -%}
(date_diff('day', cast({{ loaded_at }} as date), {{ day }}) > 1)
{%- endmacro %}

{# Tests whether a month lies wholly outside the days that `clock`, a row of int_clock, believes. #}
{% macro is_stray_month(month, clock) -%}
coalesce({{ month }} not between {{ month_of(clock ~ '.first_day') }} and {{ clock }}.last_day, false)
{%- endmacro %}
