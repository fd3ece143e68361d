{# dbt's own table and view build under another name, then swap and reconcile grants. A refresh
   builds apart and publishes by one swap, so ours write in place, with fewer statements.
   A workspace's own models use dbt's. #}

{% materialization view, adapter='duckdb' %}
    {{ run_hooks(pre_hooks) }}
    {% call statement('main') %}{{ write_model(this, compiled_code) }}{% endcall %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='view')]}) }}
{% endmaterialization %}

{% materialization in_place, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set relation = this.incorporate(type='table') %}
    {{ run_hooks(pre_hooks) }}
    {% if model.language == 'python' %}
        {# dbt has no contracts for Python, so a typed one is held to its YAML here. #}
        {% set is_typed = model.config.meta.get('is_typed') %}
        {% set given = relation.incorporate(path={'identifier': relation.identifier ~ '__given'}) if is_typed else relation %}
        {% do run_query('drop table if exists ' ~ given) %}
        {% call statement('main', language='python') -%}
            {{- py_write_table(false, given, compiled_code) }}
        {%- endcall %}
        {% if is_typed %}
            {% do adapter.commit() %}
            {% call statement('typed') %}
                {{ write_model(relation, 'select * from ' ~ given) }}
                drop table {{ given }};
            {% endcall %}
        {% endif %}
    {% else %}
        {% call statement('main') %}{{ write_model(relation, compiled_code) }}{% endcall %}
    {% endif %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{# A mart that is a view of other tables in the published file. #}
{% materialization published_view, adapter='duckdb' %}
    {% call statement('main') %}{{ write_model(this, compiled_code) }}{% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='view')]}) }}
{% endmaterialization %}

{# Incremental by person. The model selects the rows of the pending persons alone, and they
   replace whatever the table held for them. When nothing is built yet, everyone is pending. #}
{% materialization by_person, adapter='duckdb' %}
    {{ return(write_pending()) }}
{% endmaterialization %}

{# The same, for a table that knows its people only by their assessments. #}
{% materialization by_assessment, adapter='duckdb' %}
    {{ return(write_pending()) }}
{% endmaterialization %}

{% macro write_pending() %}
    {% set relation = this.incorporate(type='table') %}
    {% set options = run_query('select built_through from ' ~ source('inputs', 'options')) %}
    {% call statement('main') %}{{ write_model(relation, compiled_code, options[0][0] > 0) }}{% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmacro %}

{# Hands the model that dbt is building to the macros of statements.sql. #}
{% macro write_model(relation, select, is_incremental=false) %}
    {% set columns = [] %}
    {% for column in model.columns.values() %}
        {% do columns.append(dict(column, is_required='not_null' in column.constraints | map(attribute='type'))) %}
    {% endfor %}
    {% set is_typed = model.config.contract.enforced or model.config.meta.get('is_typed') %}
    {{ statements_to_write(relation, select, model.config.materialized, columns, is_typed, is_incremental) }}
    {% if relation.database == 'marts' %}
        {{ statements_to_comment(relation, model.description, columns, model.config.materialized == 'published_view') }}
    {% endif %}
{% endmacro %}

{# dbt's own table calls this for a workspace's model that has a contract. #}
{% macro get_assert_columns_equivalent(sql) %}
    {% do run_query(statement_to_check(sql, model.columns.values())) %}
{% endmacro %}
