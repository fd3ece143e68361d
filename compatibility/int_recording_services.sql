-- Now int_record_keepers.
{{ config(materialized='view') }}

select coalesce(service, '(' || covers || ')') as service, has_referrals, has_ends
from {{ ref('int_record_keepers') }}
