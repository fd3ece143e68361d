{%- set keys = ['outcome', 'grouped_by', 'value', 'service', 'month', 'clinician'] %}

with

people as not materialized (
    select * from {{ ref('int_compared_results') }}
    where y is not null and value is not null
)

{{ cross_products('people', keys, without='people.grouped_by') }}
