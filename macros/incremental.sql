{# Selects the rows of the people in this build. That is everyone, unless the build only adds loads
   to an earlier one. The by_person materialization then replaces these people's rows. #}
{% macro of_pending_persons(relation) -%}
select * from {{ relation }}
where person_id in (select pending.person_id from {{ ref('int_pending_persons') }} as pending)
{%- endmacro %}

{# Selects each person with each load that gave a row of theirs, or took one back. #}
{% macro loads_of_persons() -%}
select person_id, load_id from {{ source('store', 'visits') }}
union all
select person_id, load_id from {{ ref('stg_retractions') }}
{%- endmacro %}
