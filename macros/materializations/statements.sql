{# The SQL that writes a model. dbt's materializations call these macros, and so does a refresh that
   runs the compiled plan without dbt. They may therefore use nothing of dbt's own. Each of `columns`
   has a name, a data_type, a description and is_required. #}

{% macro statements_to_write(relation, select, kind, columns, is_typed, is_incremental, is_checked=true) %}
    {% set is_by_person = kind in ('by_person', 'by_assessment') %}
    {% if kind == 'view' %}
        create or replace view {{ relation }} as ({{ select }}
        );
    {% elif kind == 'published_view' %}
        {{ statement_to_check(select, columns) ~ ';' if is_checked and is_typed }}
        {# A reader opens the file under any name, so the view must not name its database. #}
        create or replace view {{ relation }} as ({{ select | replace('"marts".', '') }}
        );
    {% elif not is_typed and not (is_by_person and is_incremental) %}
        create or replace table {{ relation }} as ({{ select }}
        );
    {% else %}
        {% if kind == 'by_person' and is_incremental %}
            delete from {{ relation }}
            where person_id in (select person_id from work.main.int_pending_persons);
        {% elif kind == 'by_assessment' and is_incremental %}
            delete from {{ relation }} as held where not exists (
                from work.main.int_kept_assessments as kept
                where kept.assessment_id = held.assessment_id
            );
        {% elif is_incremental %}
            {# The table keeps its columns and their comments. #}
            {{ statement_to_check(select, columns) ~ ';' if is_checked }}
            delete from {{ relation }};
        {% else %}
            {{ statement_to_check(select, columns) ~ ';' if is_checked }}
            create or replace table {{ relation }} ({% for column in columns %}
                "{{ column.name }}" {{ column.data_type }}
                {{ compression_of(column, kind) if is_by_person }}
                {{ 'not null' if column.is_required }}{{ ',' if not loop.last }}
            {% endfor %});
        {% endif %}
        insert into {{ relation }} by name ({{ select }}
        );
    {% endif %}
{% endmacro %}

{# On the large tables, naming a compression saves DuckDB trying them all. Identifiers and fractions
   hardly repeat, so packing them costs time and saves little room. Answers repeat a great deal. #}
{% macro compression_of(column, kind) %}
    {% set usual = {
        'varchar': 'dictionary', 'bigint': 'bitpacking', 'integer': 'bitpacking', 'date': 'bitpacking',
        'boolean': 'bitpacking', 'double': 'alp' if kind == 'by_assessment' else 'uncompressed',
    } %}
    {% if column.name == 'person_id' %}
        using compression uncompressed
    {% elif column.data_type in usual %}
        using compression {{ usual[column.data_type] }}
    {% endif %}
{% endmacro %}

{# Fails unless the query gives exactly the declared columns, each of the declared type or of a
   narrower number, which the insert widens. #}
{% macro statement_to_check(select, columns) %}
    select error('The contract is broken: ' || string_agg(case
        when declared.name is null then given.name || ' is not declared'
        else declared.name || ' is ' || coalesce(given.kind, 'missing') || ', not ' || declared.kind
    end, '; '))
    from (
        select column_name as name, split_part(column_type, '(', 1) as kind from (describe ({{ select }}
        ))
    ) as given
    full join (values {% for column in columns %}
        ({{ text_literal(column.name) }}, split_part(typeof(null::{{ column.data_type }}), '(', 1)),
    {% endfor %}) as declared (name, kind) on given.name = declared.name
    where not coalesce(
        given.kind = declared.kind
        or declared.kind in ('BIGINT', 'DOUBLE') and given.kind in ('INTEGER', 'BIGINT', 'HUGEINT')
        or declared.kind = 'DOUBLE' and given.kind = 'DECIMAL',
        false
    )
    having count(*) > 0
{% endmacro %}

{% macro statements_to_comment(relation, description, columns, is_view=false) %}
    comment on {{ 'view' if is_view else 'table' }} {{ relation }} is {{ text_literal(description | trim) }};
    {% for column in columns %}
        comment on column {{ relation }}."{{ column.name }}" is {{ text_literal(column.description | trim) }};
    {% endfor %}
{% endmacro %}

{% macro text_literal(text) -%}
'{{ text | replace("'", "''") }}'
{%- endmacro %}
