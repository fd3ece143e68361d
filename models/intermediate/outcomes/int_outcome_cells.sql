with

cells as (
    {{ counts_by_scale(
        ref('int_result_cells'), {'service': 'sums.service', 'quarter': 'sums.quarter'}
    ) }}
),

-- These describe the episodes behind the results, and are no outcome.
details as (
    select
        changes.instrument,
        changes.scale,
        changes.service,
        changes.quarter,
        sum(case when changes.was_case then changes.change end) as sum_case_change,
        count(case when doubts.is_straight_lined then 1 end) as n_straight_lined,
        count(case when doubts.is_repeated then 1 end) as n_repeated
    from {{ ref('person_change') }} as changes
    left join {{ ref('score_doubts') }} as doubts
        on
            changes.episode_id = doubts.episode_id
            and changes.instrument = doubts.instrument
            and changes.scale = doubts.scale
    where changes.is_counted
    group by changes.instrument, changes.scale, changes.service, changes.quarter
)

select
    cells.*,
    {{ year_of('cells.quarter') }} as year,
    details.sum_case_change,
    coalesce(details.n_straight_lined, 0) as n_straight_lined,
    coalesce(details.n_repeated, 0) as n_repeated
from cells
left join details
    on
        cells.instrument = details.instrument
        and cells.scale = details.scale
        and cells.service is not distinct from details.service
        and cells.quarter is not distinct from details.quarter
