with

cells as (
    select
        results.outcome,
        results.unit,
        results.better_is,
        results.service,
        {{ month_of('results.date') }} as month,
        {{ result_sums() }}
    from {{ ref('outcome_results') }} as results
    group by
        results.outcome,
        results.unit,
        results.better_is,
        results.service,
        {{ month_of('results.date') }}
)

select
    *,
    {{ quarter_of('month') }} as quarter
from cells
