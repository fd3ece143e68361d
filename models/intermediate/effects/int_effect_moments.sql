with

-- The latest score of someone still in treatment is not their last.
unfinished as (
    select episode_id from {{ ref('episodes') }}
    where not is_counted and episode_id is not null
),

scales as (select * from {{ ref('int_scales') }}),

link_directions as (
    select distinct
        members.name,
        members.higher_is
    from {{ source('inputs', 'link_members') }} as members
),

ways as (
    select false as is_first_to_last
    union all
    select true as is_first_to_last
),

-- Where no one occasion ends treatment, labelled scores are also compared as dated ones are.
both_ways as (
    select distinct
        waves.instrument,
        ways.is_first_to_last
    from {{ ref('int_waves') }} as waves
    cross join ways
    where waves.ends_vary
),

measures as not materialized (
    select
        given.episode_id,
        given.service,
        given.arm,
        given.occasion,
        given.occasion_number,
        given.measured_by,
        given.measure,
        given.metric,
        given.is_review,
        given.y,
        coalesce(both_ways.is_first_to_last, given.is_placed_by_date) as is_placed_by_date
    from {{ ref('int_measures') }} as given
    left join both_ways on given.measured_by = both_ways.instrument and not given.is_review
    where
        (not given.is_placed_by_date or coalesce(both_ways.is_first_to_last, true))
        and not (given.is_follow_up and coalesce(both_ways.is_first_to_last, false))
),

ends as (
    select
        episode_id,
        measured_by,
        measure,
        metric,
        is_review,
        min(occasion_number) as first_number,
        max(case when not is_follow_up then occasion_number end) as last_number,
        arg_min(y, occasion_number) as first_y
    from {{ ref('int_measures') }}
    group by episode_id, measured_by, measure, metric, is_review
),

-- Labelled waves are each compared with baseline; dated ones, first with last.
paired as (
    select
        measures.measured_by,
        measures.measure,
        measures.metric,
        measures.is_review,
        measures.service,
        measures.arm,
        measures.is_placed_by_date,
        measures.y,
        case
            when measures.occasion_number = 1 then null
            when not measures.is_placed_by_date then measures.occasion
            when measures.occasion_number > ends.first_number then 'last'
        end as later_occasion,
        case
            when measures.is_placed_by_date or ends.first_number = 1
                then ends.first_y
        end as x
    from measures
    inner join ends
        on
            measures.episode_id = ends.episode_id
            and measures.measured_by = ends.measured_by
            and measures.measure = ends.measure
            and measures.metric = ends.metric
            and measures.is_review = ends.is_review
    left join unfinished on measures.episode_id = unfinished.episode_id
    where
        not measures.is_placed_by_date
        or (
            measures.occasion_number in (ends.first_number, ends.last_number)
            and unfinished.episode_id is null
        )
),

sums as (
    select
        measured_by as instrument,
        measure as scale,
        metric,
        is_review,
        service,
        arm,
        is_placed_by_date,
        later_occasion,
        x is not null as has_baseline,
        count(*) as n,
        coalesce(sum(x), 0) as sum_x,
        sum(y) as sum_y,
        coalesce(sum(x * x), 0) as sum_xx,
        coalesce(sum(x * y), 0) as sum_xy,
        sum(y * y) as sum_yy
    from paired
    group by
        measured_by,
        measure,
        metric,
        is_review,
        service,
        arm,
        is_placed_by_date,
        later_occasion,
        x is not null
)

select
    sums.*,
    coalesce(scales.higher_is, link_directions.higher_is) as higher_is
from sums
left join link_directions on sums.instrument = link_directions.name
left join scales on sums.instrument = scales.instrument and sums.scale = scales.scale
