with

in_use as (
    select distinct
        outcome,
        unit,
        better_is
    from {{ ref('int_result_cells') }}
),

-- These are counted from the tables behind outcome_results, so that no cut of it changes them.
families as (
    select
        true as is_of_scales,
        count(*) as n
    from {{ ref('scale_outcomes') }}
    where figure = 'change'
    union all
    select
        false as is_of_scales,
        count(*) as n
    from (
        select outcome from {{ ref('indicator_results') }}
        group by outcome
        having count(value) >= 60
    ) as large_enough_to_compare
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
    scales.figure is null or in_use.unit != 'share' as is_compared,
    greatest(families.n, 1) as n_in_family
from in_use
left join {{ source('inputs', 'indicators') }} as indicators on in_use.outcome = indicators.outcome
left join {{ ref('scale_outcomes') }} as scales on in_use.outcome = scales.outcome
inner join families on (scales.figure is not null) = families.is_of_scales
