{# Gives what the marts show as the episode of an assessment, even of one that is in none. #}
{% macro episode_label(placement, episode) -%}
case {{ placement }} when 'outside' then '(none)' when 'unclear' then '(unclear)' else {{ episode }} end
{%- endmacro %}

{# Joins a row of int_record_keepers to the episodes that it speaks for. #}
{% macro keeps_records_of(keepers, service, is_dated) -%}
{{ keepers }}.service is not distinct from {{ service }}
and {{ keepers }}.covers = case
    when {{ service }} is not null then 'service' when {{ is_dated }} then 'dated' else 'undated'
end
{%- endmacro %}

{# Tests whether a problem is a listed one. F43.1 matches f431, F43.10 and "F43.1 PTSD". #}
{% macro is_problem(given, listed) -%}
{%- set bare = "regexp_replace(upper(@), '[ ._-]', '', 'g')" -%}
starts_with({{ bare | replace('@', given) }}, {{ bare | replace('@', listed) }})
{%- endmacro %}
