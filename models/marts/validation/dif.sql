{%- set columns = [
    'attribute', 'item', 'method', 'parameter', 'contrast', 'n_persons',
    'df', 'p', 'p_adjusted', 'effect', 'is_flagged', 'status',
] -%}

with

-- A paired link's own tests were made when it was calibrated.
in_links as (
    select
        name,
        unnest(tests) as test
    from {{ ref('calibration_fits') }}
    where is_active
)

{% for tests in [ref('dif_tests'), ref('shift_tests')] %}
    select
        {%- for column in columns %}
            {{ column }},
        {%- endfor %}
        name,
        test_statistic as statistic
    from {{ tests }}
    union all
{% endfor %}

select
    {%- for column in columns %}
        test.{{ column }},
    {%- endfor %}
    name,
    test.test_statistic as statistic
from in_links
