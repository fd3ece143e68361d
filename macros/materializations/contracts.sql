{# The model must give exactly the declared columns, each of the declared type or of a narrower
   number, which the insert widens. #}
{% macro enforce_contract(sql) %}
    {% set whole = ['INTEGER', 'BIGINT', 'HUGEINT'] %}
    {% set accepted = {'BIGINT': whole, 'DOUBLE': whole + ['DOUBLE', 'DECIMAL']} %}
    {% set given = {} %}
    {% for row in run_query('describe (' ~ sql ~ '\n)') %}
        {% do given.update({row[0]: row[1].split('(')[0]}) %}
    {% endfor %}
    {% set faults = [] %}
    {% for name in given if name not in model.columns %}
        {% do faults.append(name ~ ' is not declared') %}
    {% endfor %}
    {% for name, column in model.columns.items() %}
        {% set declared = column.data_type.upper().split('(')[0] %}
        {% set declared = {'TEXT': 'VARCHAR', 'INT': 'INTEGER'}.get(declared, declared) %}
        {% if given.get(name) not in accepted.get(declared, [declared]) %}
            {% do faults.append(name ~ ' is ' ~ given.get(name, 'missing') ~ ', not ' ~ declared) %}
        {% endif %}
    {% endfor %}
    {% if faults %}
        {% do exceptions.raise_compiler_error('The contract is broken: ' ~ faults | join('; ')) %}
    {% endif %}
{% endmacro %}
