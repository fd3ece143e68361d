{# Gives the value of a setting that has only one, such as lapse_days. #}
{% macro option(name) -%}
(select max({{ name }}) from {{ source('inputs', 'options') }})
{%- endmacro %}

{# Gives the days that an ending can take to show, by being recorded or as a silence. #}
{% macro wait_days() -%}
cast(coalesce({{ option('entry_days') }}, 0) + coalesce({{ option('lapse_days') }}, 0) as integer)
{%- endmacro %}
