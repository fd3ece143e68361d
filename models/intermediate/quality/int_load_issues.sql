{{ config(materialized='view') }}

select {{ issue_columns('issue', 'message', n='1') }}
from {{ ref('load_warnings') }}
union all
select {{ issue_columns("'rejected_rows'", "min(file || ', line ' || cast(line as varchar))") }}
from {{ ref('rejected_rows') }}
