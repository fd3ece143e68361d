{# Stacks a table of the catalogue. A user's instrument replaces the built-in one of the same id. #}
{% macro catalogue(builtin, users) -%}
select * from {{ users }}
union all
select * from {{ builtin }}
where instrument not in (
    select instrument from {{ source('inputs', 'user_instruments') }}
)
{%- endmacro %}
