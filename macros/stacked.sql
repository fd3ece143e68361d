{# Stacks tables of several kinds, for the models in compatibility/. `columns` gives the names for
   each type. A part is its `result`, its table, and its columns, each as name or name=expression. #}
{% macro stacked(columns, parts) -%}
{% for result, relation, listed in parts %}
{%- set given = {} %}
{%- for each in listed.split() %}
    {%- do given.update({each.split('=')[0]: each.split('=')[-1]}) %}
{%- endfor %}
select
    '{{ result }}' as result
    {%- for type, names in columns.items() %}
        {%- for name in names.split() %},
    cast({{ given.get(name, 'null') }} as {{ type }}) as {{ name }}
        {%- endfor %}
    {%- endfor %}
from {{ relation }}
{{ 'union all' if not loop.last }}
{% endfor %}
{%- endmacro %}
