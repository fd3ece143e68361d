{# Writes a number with a fixed count of decimals. #}
{% macro fixed(x, decimals) -%}
printf('%.' || cast({{ decimals }} as varchar) || 'f', cast({{ x }} as double))
{%- endmacro %}

{# Writes a whole number without its decimal point: 3, and not 3.0. #}
{% macro plain(x) -%}
regexp_replace(cast({{ x }} as varchar), '[.]0$', '', 'g')
{%- endmacro %}

{# Names an item for a sentence, so that hrqolda_15 is "Item 15". #}
{% macro item_name(instrument, item) -%}
'Item ' || case
    when left({{ item }}, length({{ instrument }}) + 1) = {{ instrument }} || '_'
        then substr({{ item }}, length({{ instrument }}) + 2)
    else {{ item }}
end
{%- endmacro %}

{# Gives two columns from the first case that holds: `status` for people to read, and `status_code`
   for programs to test. A case is a condition, a code, and SQL for the sentence. Where none holds,
   both come from the relation named `otherwise`, or are ok. #}
{% macro status_columns(cases, otherwise=none) -%}
{%- for column in ['status', 'status_code'] %}
case
    {%- for condition, code, sentence in cases %}
    when {{ condition }} then {{ sentence if column == 'status' else "'" ~ code ~ "'" }}
    {%- endfor %}
    else {{ otherwise ~ '.' ~ column if otherwise else "'ok'" }}
end as {{ column }}{{ ',' if loop.first }}
{%- endfor %}
{%- endmacro %}

{# Gives the six columns that every model in intermediate/quality has. #}
{% macro issue_columns(issue, example='null', instrument='null', item='null', n='count(*)', n_of='null') -%}
{{ issue }} as issue,
cast({{ instrument }} as varchar) as instrument,
cast({{ item }} as varchar) as item,
cast({{ n }} as bigint) as n,
cast({{ n_of }} as bigint) as n_of,
cast({{ example }} as varchar) as example
{%- endmacro %}

{# Warns whoever is about to contact a person whose records go on after their recorded death. #}
{% macro death_in_doubt() -%}
'This person is recorded as having died, but has later records. Check before any contact.'
{%- endmacro %}
