{{ config(materialized='view') }}

with

services as (select distinct lower(service) as service from {{ ref('episodes') }}),

joint_ends as (
    select
        members.name,
        max(changes.person_id) as person_id,
        date_diff('day', min(changes.last_date), max(changes.last_date)) as days_apart,
        min(changes.last_occasion) != max(changes.last_occasion) as is_on_other_occasions
    from {{ ref('person_change') }} as changes
    inner join {{ source('inputs', 'joint_members') }} as members
        on changes.instrument = members.instrument and changes.scale = members.scale
    where changes.is_counted and changes.change is not null
    group by members.name, changes.episode_id
    having count(*) = max(members.n_members)
    union all
    select
        standard as name,
        max(person_id) as person_id,
        date_diff('day', min(last_date), max(last_date)) as days_apart,
        false as is_on_other_occasions
    from {{ ref('standard_scores') }}
    group by standard, episode_id
    having count(last_date) = count(*)
)

select {{ issue_columns(
    "'episode_' || status", "min('person ' || person_id || ', episode ' || episode)"
) }}
from {{ ref('episodes') }}
where status != 'ok'
group by status
union all
select {{ issue_columns('issue', 'service', n='n', n_of='n_of') }}
from {{ ref('episode_warnings') }}
union all
select {{ issue_columns("'last_scores_far_apart'", "min('person ' || person_id)", 'name') }}
from joint_ends
where coalesce(days_apart > 28, is_on_other_occasions)
group by name
union all
select {{ issue_columns("'end_reason_not_listed'", 'min(end_reason)') }}
from {{ ref('episodes') }}
where
    ending = 'other'
    and {{ reason_key('end_reason') }} not in (
        select endings.reason_key from {{ ref('int_endings') }} as endings
        where endings.ending != 'not_ended'
    )
group by {{ reason_key('end_reason') }}
union all
select {{ issue_columns("'standard_service_unknown'", 'named.service') }}
from {{ source('inputs', 'standard_services') }} as named
left join services on lower(named.service) = services.service
where services.service is null
group by named.service
union all
select {{ issue_columns("'initiative_service_unknown'", 'lower(named.service)') }}
from (select unnest(services) as service from {{ source('inputs', 'initiatives') }}) as named
left join services on lower(named.service) = services.service
where services.service is null
group by lower(named.service)
union all
select {{ issue_columns("'nothing_to_compare_by'", 'grouped_by') }}
from {{ ref('int_episode_groups') }}
where is_for_scales
group by grouped_by
having count(value) = 0
union all
select {{ issue_columns(
    "'measure_switched'", "service || ', from ' || from_instrument", 'to_instrument', n='n_episodes'
) }}
from {{ ref('measure_switches') }}
union all
select {{ issue_columns(
    "'attribute_is_no_number'", "attribute || ': ' || min(value)", n='sum(n)'
) }}
from {{ ref('int_attribute_groups') }}
where is_numeric and number is null
group by attribute
