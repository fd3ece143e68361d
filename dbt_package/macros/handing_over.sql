{# Gives a variable that the host project must set, or stops with a message that names it. #}
{% macro required(name) %}
    {%- if not var(name, none) -%}
        {{ exceptions.raise_compiler_error('Set ' ~ name ~ ' under vars in your dbt_project.yml.') }}
    {%- endif -%}
    {{ return(var(name)) }}
{% endmacro %}

{% macro as_text(value) -%}
'{{ value | string | replace("'", "''") }}'
{%- endmacro %}

{# With --empty or --sample, the host's models hold only part of the truth, or none of it. #}
{% macro is_rehearsal() %}
    {{ return(invocation_args_dict.get('empty') is true or invocation_args_dict.get('sample') is not none) }}
{% endmacro %}

{# Reads one of the files that outcomes__refresh has exported, or in a rehearsal gives no rows. #}
{% macro published_mart(name) -%}
{%- if execute and outcomes_warehouse.is_rehearsal() -%}
select
{%- for column in model.columns.values() %}
    cast(null as {{ column.data_type }}) as {{ adapter.quote(column.name) }}{{ ',' if not loop.last }}
{%- endfor %}
where false
{%- else -%}
{%- set folder = outcomes_warehouse.required('outcomes_workspace') ~ '/exports/dbt' -%}
select * from read_parquet({{ outcomes_warehouse.as_text(folder ~ '/' ~ name ~ '.parquet') }})
{%- endif -%}
{%- endmacro %}
