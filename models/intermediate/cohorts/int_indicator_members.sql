with

groups_named as (select * from {{ source('inputs', 'indicator_groups') }}),

needed as (
    select
        standard,
        indicator,
        count(distinct lower(attribute)) as n_attributes
    from groups_named
    group by standard, indicator
),

matches as (
    select
        groups_named.standard,
        groups_named.indicator,
        attributes.person_id,
        attributes.episode,
        lower(groups_named.attribute) as attribute
    from groups_named
    inner join {{ ref('person_attributes') }} as attributes
        on lower(groups_named.attribute) = lower(attributes.attribute)
    where
        lower(groups_named.value) = lower(attributes.value)
        or (
            groups_named.value is null
            and attributes.number between coalesce(groups_named.at_least, attributes.number)
            and coalesce(groups_named.at_most, attributes.number)
        )
    union distinct
    select
        groups_named.standard,
        groups_named.indicator,
        episodes.person_id,
        episodes.episode,
        lower(groups_named.attribute) as attribute
    from groups_named
    cross join {{ ref('episodes') }} as episodes
    where groups_named.is_problem and {{ is_problem('episodes.problem', 'groups_named.value') }}
)

select
    matches.standard,
    matches.indicator,
    matches.person_id,
    matches.episode
from matches
inner join needed on matches.standard = needed.standard and matches.indicator = needed.indicator
group by matches.standard, matches.indicator, matches.person_id, matches.episode
having count(*) = max(needed.n_attributes)
