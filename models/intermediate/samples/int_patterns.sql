{{ config(materialized='by_person') }}

select
    assessment_id,
    person_id,
    codes,
    md5(person_id) as person_hash
from {{ ref('int_pending_patterns') }}
