{{ config(materialized='view') }}

{%- set service = "coalesce(service, '(no service)')" %}

select {{ issue_columns(
    'issue',
    service ~ " || ', where about ' || " ~ fixed('n_expected', 0) ~ " || ' would be expected'",
    'instrument', n='n_odd', n_of='n_forms'
) }}
from {{ ref('int_form_counts') }}
where is_excessive
union all
select {{ issue_columns("'contradictory_forms'", service, 'instrument') }}
from {{ ref('int_checked_forms') }}
where is_contradictory
group by instrument, service
