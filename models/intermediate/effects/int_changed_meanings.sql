with

changes as (
    select * from {{ ref('latent_fits') }}
    where term = 'change'
),

scales as (select * from {{ ref('int_scales') }}),

reinterpreted as (
    select
        name,
        latent_doubt is not null as is_in_doubt,
        unnest(reinterpreted) as member
    from {{ ref('calibration_fits') }}
    where is_active
),

-- A main scale with no model, such as a total of the ratings behind the linked symptoms, goes with
-- its instrument's linked scale.
of_links as (
    select
        scales.instrument,
        scales.scale,
        min(reinterpreted.name) as link
    from reinterpreted
    inner join scales on split_part(reinterpreted.member, '.', 1) = scales.instrument
    where
        split_part(reinterpreted.member, '.', 2) = scales.scale
        or (scales.is_main and scales.model is null)
    group by scales.instrument, scales.scale
),

linked as (
    select * from changes
    where scale = 'combined' and instrument not in (
        select reinterpreted.name from reinterpreted
        where reinterpreted.is_in_doubt
    )
)

select
    of_links.instrument,
    of_links.scale,
    changes.level,
    changes.occasion,
    linked.d as better_d,
    linked.d_low as better_d_low,
    linked.d_high as better_d_high,
    'the ' || of_links.link || ' link' as better_from,
    true as is_from_link
from of_links
inner join changes on of_links.link = changes.instrument and changes.scale = 'combined'
left join linked
    on
        changes.instrument = linked.instrument
        and changes.level = linked.level
        and changes.occasion = linked.occasion
union all
-- Where most items shift, only a link's anchors can tell, so its result outranks the scale's own.
select
    changes.instrument,
    changes.scale,
    changes.level,
    changes.occasion,
    -- When so many items shift, those that seem to stay may be the ones that moved.
    {%- for name in ['d', 'd_low', 'd_high'] %}
        case when changes.shifted_share < 0.4 then changes.unshifted_{{ name }} end
            as better_{{ name }},
    {%- endfor %}
    'the items other than ' || changes.shifted_items as better_from,
    false as is_from_link
from changes
left join of_links on changes.instrument = of_links.instrument and changes.scale = of_links.scale
where abs(changes.d - changes.unshifted_d) >= 0.1 and of_links.link is null
