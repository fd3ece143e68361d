{# Selects the rows of the people in this build. That is everyone, unless the build only adds loads
   to an earlier one. The by_person materialization then replaces these people's rows. #}
{% macro of_pending_persons(relation) -%}
select * from {{ relation }}
where person_id in (select pending.person_id from {{ ref('int_pending_persons') }} as pending)
{%- endmacro %}
