{# A setting that has one value. #}
{% macro option(name) -%}
(select max({{ name }}) from {{ source('inputs', 'options') }})
{%- endmacro %}

{# As in 2025-Q3. #}
{% macro quarter_of(day) -%}
cast(year({{ day }}) as varchar) || '-Q' || cast(quarter({{ day }}) as varchar)
{%- endmacro %}

{# An assessment that no window holds is kept under the episode (none), and one that two hold
   under (unclear). Neither is a course of treatment. #}
{% macro is_course(episode) -%}
{{ episode }} not in ('(none)', '(unclear)')
{%- endmacro %}

{# A visit of int_placed_visits speaks for its own episode, and failing that for the person's
   others. The least rank is what holds at baseline. #}
{% macro baseline_rank(visits, episodes) -%}
{{ visits }}.precedence - case
    when {{ visits }}.episode is null and {{ visits }}.placed_in = {{ episodes }}.episode
        then 1000000000000000000
    else 0
end
{%- endmacro %}

{# F43.1 matches f431, F43.10 and "F43.1 PTSD". #}
{% macro is_problem(given, listed) -%}
{%- set bare = "regexp_replace(upper(@), '[ ._-]', '', 'g')" -%}
starts_with({{ bare | replace('@', given) }}, {{ bare | replace('@', listed) }})
{%- endmacro %}

{# Whether a date lies after the moment when its file was loaded. A day's grace is for time zones. #}
{% macro is_in_future(day, loaded_at) -%}
(date_diff('day', cast({{ loaded_at }} as date), {{ day }}) > 1)
{%- endmacro %}

{# Whether a month lies wholly outside the days that `clock`, a row of int_clock, believes. #}
{% macro is_stray_month(month, clock) -%}
coalesce({{ month }} not between {{ month_of(clock ~ '.first_day') }} and {{ clock }}.last_day, false)
{%- endmacro %}
