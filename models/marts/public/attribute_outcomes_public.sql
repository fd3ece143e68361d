with

rounded as (
    select
        level,
        service,
        instrument,
        scale,
        attribute,
        value,
        {{ shown('n_started') }} as n_started,
        {{ shown('n_paired') }} as n_paired,
        {{ shown('n_cases') }} as n_cases,
        {{ shown('n_improved') }} as n_improved,
        {{ shown('n_deteriorated') }} as n_deteriorated,
        {{ shown('n_recovered') }} as n_recovered,
        mean_change
    from {{ ref('attribute_outcomes') }}
)

select
    level,
    service,
    instrument,
    scale,
    attribute,
    value,
    n_started,
    n_paired,
    n_cases,
    n_improved,
    n_deteriorated,
    n_recovered,
    {{ rate('improvement_rate', 'n_improved', 'n_paired') }},
    {{ rate('recovery_rate', 'n_recovered', 'n_cases') }},
    case when n_paired > 0 then {{ rounded('mean_change', 1) }} end as mean_change
from rounded
where n_started is not null
