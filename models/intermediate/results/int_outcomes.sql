with

in_use as (
    select distinct
        outcome,
        unit,
        better_is
    from {{ ref('int_result_cells') }}
)

select
    in_use.outcome,
    in_use.unit = 'share' as is_share,
    in_use.better_is = 'higher' as is_higher_better,
    coalesce(indicators.is_by_start, false) as is_by_start,
    indicators.kind,
    scales.figure,
    coalesce(scales.is_first, false) as is_first,
    -- The marts of trends and comparisons give an outcome's key in two parts as well as whole.
    split_part(in_use.outcome, '.', 1) as instrument,
    split_part(in_use.outcome, '.', 2)
    || case when scales.figure = 'theta' then '.theta' else '' end as scale,
    -- A scale's shares say again what its change says, and would be five chances of a false signal.
    scales.figure is null or in_use.unit != 'share' as is_compared
from in_use
left join {{ source('inputs', 'indicators') }} as indicators on in_use.outcome = indicators.outcome
left join {{ ref('scale_outcomes') }} as scales on in_use.outcome = scales.outcome
