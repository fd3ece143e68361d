-- Now int_assessments.
{{ config(materialized='view') }}

select * from {{ ref('int_assessments') }}
