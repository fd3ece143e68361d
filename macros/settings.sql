{# Gives the value of a setting that has only one, such as lapse_days. #}
{% macro option(name) -%}
(select max({{ name }}) from {{ source('inputs', 'options') }})
{%- endmacro %}
