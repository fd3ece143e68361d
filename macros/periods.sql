{# Gives the first day of a date's month. #}
{% macro month_of(day) -%}
cast(date_trunc('month', {{ day }}) as date)
{%- endmacro %}

{# Names a date's quarter, as in 2025-Q3. #}
{% macro quarter_of(day) -%}
cast(year({{ day }}) as varchar) || '-Q' || cast(quarter({{ day }}) as varchar)
{%- endmacro %}

{# Names the year that a quarter is in. #}
{% macro year_of(quarter) -%}
left({{ quarter }}, 4)
{%- endmacro %}

{# Splits a period such as all, 2025 or 2025-Q3 into two columns, for a chart's axis and filters. #}
{% macro period_columns(period='period') -%}
case length({{ period }}) when 4 then 'year' when 7 then 'quarter' else 'all' end as period_type,
case
    when length({{ period }}) = 4 then make_date(cast({{ period }} as integer), 1, 1)
    when length({{ period }}) = 7
        then make_date(
            cast(left({{ period }}, 4) as integer), 3 * cast(right({{ period }}, 1) as integer) - 2, 1
        )
end as period_start
{%- endmacro %}

{# Tests whether a date lies after its file was loaded. A day's grace is for time zones. #}
{% macro is_in_future(day, loaded_at) -%}
(date_diff('day', cast({{ loaded_at }} as date), {{ day }}) > 1)
{%- endmacro %}

{# Tests whether a month lies wholly outside the days that `clock`, a row of int_clock, believes. #}
{% macro is_stray_month(month, clock) -%}
coalesce({{ month }} not between {{ month_of(clock ~ '.first_day') }} and {{ clock }}.last_day, false)
{%- endmacro %}
