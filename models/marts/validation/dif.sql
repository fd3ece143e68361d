{%- set columns = [
    'name', 'attribute', 'item', 'method', 'parameter', 'contrast', 'n_persons',
    'df', 'p', 'p_adjusted', 'effect', 'is_flagged', 'status',
] -%}

with

tests as (
    select
        test_statistic,
        {{ columns | join(', ') }}
    from {{ ref('validation_results') }}
    where result = 'dif'
    union all
    select
        test_statistic,
        {{ columns | join(', ') }}
    from {{ ref('calibration_versions') }}
    where result = 'dif' and is_active
)

select
    name,
    attribute,
    item,
    method,
    parameter,
    contrast,
    n_persons,
    test_statistic as statistic,
    df,
    p,
    p_adjusted,
    effect,
    is_flagged,
    status
from tests
