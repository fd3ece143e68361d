with

episodes as (select * from {{ ref('int_episode_services') }}),

assessments as (select * from {{ ref('int_assessment_placements') }}),

windows as (select * from {{ ref('int_episode_windows') }}),

-- Ids rise with the load, so the greatest is the one that replaces the others. Answers replace
-- answers and totals replace totals, so a file of totals never takes away a person's answers.
latest as (
    select
        episodes.episode_id,
        assessments.instrument,
        assessments.occasion,
        assessments.date,
        assessments.is_implied,
        bool_and(assessments.placement = 'inside') as is_in_course,
        coalesce(bool_or(
            assessments.date > windows.end_date and windows.opens <= windows.closes
        ), false) as is_follow_up,
        coalesce(bool_or(assessments.date > deaths.died_on), false) as is_after_death,
        coalesce(
            max(case when assessments.has_items then assessments.assessment_id end),
            max(assessments.assessment_id)
        ) as assessment_id,
        coalesce(
            max(case when assessments.has_items then assessments.load_id end),
            max(assessments.load_id)
        ) as load_id,
        max(case when assessments.has_supplied then assessments.assessment_id end) as supplied_id,
        bool_or(assessments.has_items) as has_items,
        max(assessments.occasion_number) as occasion_number,
        min(assessments.load_id) as first_load_id,
        count(*) as n_versions
    from assessments
    inner join episodes
        on
            assessments.person_id = episodes.person_id
            and assessments.placement = episodes.placement
            and assessments.placed_in is not distinct from episodes.episode
    left join windows
        on episodes.person_id = windows.person_id and episodes.episode = windows.episode
    left join {{ ref('int_deaths') }} as deaths on episodes.person_id = deaths.person_id
    group by
        episodes.episode_id,
        assessments.instrument,
        assessments.occasion,
        assessments.date,
        assessments.is_implied
),

-- A file with neither occasions nor dates implies baseline, but gives way to a stated one.
contested as (
    select
        *,
        is_implied and bool_or(not is_implied and (occasion is null or occasion_number = 1)) over (
            partition by episode_id, instrument
        ) as gives_way,
        -- A follow-up's label cannot take the order away from a course that goes by its dates.
        is_follow_up and (occasion is null or coalesce(bool_and(
            case when not is_follow_up then occasion is null end
        ) over (partition by episode_id, instrument), false)) as is_bare_follow_up
    from latest
),

labelled as (
    select
        *,
        case
            when gives_way or (occasion is null and not is_in_course) then '(blank)'
            when is_bare_follow_up then coalesce(occasion, '(follow-up)')
            else occasion
        end as label,
        case
            when is_in_course and not coalesce(gives_way, false) and not is_bare_follow_up
                then occasion_number
        end as label_number
    from contested
),

ranked as (
    select
        *,
        row_number() over (
            partition by episode_id, instrument, label order by date asc nulls first
        ) as date_rank,
        count(*) over (partition by episode_id, instrument, label) as n_with_label,
        -- Labels and dates are two orders, and cannot be mixed. Labels win.
        label is null and max(label_number) over (partition by episode_id, instrument) is null
            as is_placed_by_date
    from labelled
),

placed as (
    select
        *,
        label is not null and date_rank = n_with_label and not is_bare_follow_up as stands_for_label
    from ranked
)

select
    placed.assessment_id,
    placed.episode_id,
    episodes.person_id,
    {{ episode_label('episodes.placement', 'episodes.episode') }} as episode,
    episodes.placement,
    episodes.service,
    episodes.arm,
    placed.instrument,
    case
        when placed.is_placed_by_date then cast(placed.date_rank as varchar)
        else coalesce(placed.label, '(blank)')
    end as occasion,
    case when placed.is_placed_by_date then placed.date_rank else placed.label_number end
        as occasion_number,
    placed.date,
    placed.is_placed_by_date,
    not placed.is_after_death and (
        placed.is_placed_by_date or (placed.label_number is not null and placed.stands_for_label)
    ) as counts_for_change,
    placed.is_follow_up,
    placed.is_after_death,
    not placed.is_follow_up and coalesce(placed.label_number <= ends.end_number, true)
        as is_in_treatment,
    placed.load_id,
    placed.first_load_id,
    placed.n_versions,
    placed.supplied_id,
    placed.has_items,
    -- Instruments answered together: on one occasion, or else on one date.
    min(placed.assessment_id) over (
        partition by
            placed.episode_id,
            placed.label,
            placed.stands_for_label,
            case when not placed.stands_for_label then placed.date end
    ) as sitting_id
from placed
inner join episodes on placed.episode_id = episodes.episode_id
left join {{ ref('int_treatment_ends') }} as ends on placed.instrument = ends.instrument
