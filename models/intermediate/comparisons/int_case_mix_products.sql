with

warnings as (
    select * from {{ ref('episode_warnings') }}
    where withholds_verdict
),

-- A service whose figures are in doubt would also move the line that the others are held to.
pairs as not materialized (
    select
        outcomes.instrument,
        outcomes.scale,
        results.person_id,
        results.episode,
        results.service,
        {{ quarter_of('results.date') }} as quarter,
        results.baseline as x,
        results.baseline + results.value as y
    from {{ ref('outcome_results') }} as results
    inner join {{ ref('scale_outcomes') }} as outcomes on results.outcome = outcomes.outcome
    where
        outcomes.figure = 'change'
        and results.value is not null
        and coalesce(results.service, '(no service)') not in (select warnings.service from warnings)
)

{{ cross_products('pairs', ['instrument', 'scale', 'service', 'quarter']) }}
