-- Generated from the mart's contract by `make package`.
-- depends_on: {{ ref('outcomes__refresh') }}
{{ outcomes_warehouse.published_mart('outcome_results') }}
