with

scales as (select * from {{ ref('int_scales') }}),

tables as (select distinct scale_id from {{ ref('int_lookup_steps') }}),

norms as (
    select * from {{ ref('norm_versions') }}
    where is_active
),

members as (
    select
        members.name,
        members.place,
        scales.instrument,
        scales.short_name,
        scales.higher_is,
        members.given_cutoff is not null as is_given,
        coalesce(members.given_cutoff, scales.cutoff) as cutoff
    from {{ source('inputs', 'link_members') }} as members
    inner join scales on members.instrument = scales.instrument and members.scale = scales.scale
),

-- A scale's cutoff lies on its link midway between the scores on either side of it.
linked as (
    select
        members.name,
        members.place,
        max(members.short_name) as short_name,
        max(members.higher_is) as higher_is,
        bool_or(members.is_given) as is_given,
        max(members.cutoff) as score,
        (
            max(case when crosswalks.score < members.cutoff then crosswalks.theta end)
            + min(case when crosswalks.score >= members.cutoff then crosswalks.theta end)
        ) / 2 as cutoff
    from members
    inner join {{ ref('calibration_fits') }} as fits on members.name = fits.name and fits.is_active
    left join {{ ref('crosswalks') }} as crosswalks
        on
            members.name = crosswalks.name
            and members.instrument = crosswalks.instrument
            and crosswalks.occasion is distinct from 'later'
    group by members.name, members.place
),

-- The cutoff in the settings comes first, and then that of the first scale that has one.
preferred as (
    select
        *,
        case when cutoff is null then null when is_given then 0 else place end as preference
    from linked
),

links as (
    select
        name,
        'Link of ' || array_to_string(list_sort(array_agg(short_name)), ' and ') as title,
        max(higher_is) as higher_is,
        arg_min(cutoff, preference) as cutoff,
        arg_min(
            ' Its cutoff is that of a score of ' || {{ plain('score') }} || ' on the ' || short_name
            || case when is_given then ', as the settings give it.' else '.' end,
            preference
        ) as about_cutoff
    from preferred
    group by name
)

select
    scales.instrument,
    scales.instrument_name,
    scales.scale,
    scales.position,
    scales.is_main,
    scales.higher_is,
    scales.method,
    scales.min_answered,
    scales.lowest_score,
    scales.highest_score,
    scales.cutoff,
    coalesce(scales.reliable_change, 1.96 * norms.se_of_change)
        as reliable_change,
    scales.model,
    scales.short_name,
    scales.stands_alone,
    scales.is_whole,
    scales.multiplier,
    scales.note,
    tables.scale_id is not null as has_table,
    scales.units,
    scales.well_side
from scales
left join tables on scales.scale_id = tables.scale_id
left join norms
    on scales.instrument = norms.instrument and scales.scale = norms.scale
union all
select
    name as instrument,
    title as instrument_name,
    'combined' as scale,
    1 as position,
    false as is_main,
    higher_is,
    'link' as method,
    null as min_answered,
    -4 as lowest_score,
    4 as highest_score,
    cutoff,
    null as reliable_change,
    null as model,
    title as short_name,
    false as stands_alone,
    true as is_whole,
    1 as multiplier,
    'Scores are θ, which puts the linked instruments on one scale.'
    || coalesce(about_cutoff, '') as note,
    false as has_table,
    'units of θ' as units,
    null as well_side
from links
