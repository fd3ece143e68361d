with

episodes as not materialized (select * from {{ ref('episodes') }}),

wanted as (select * from {{ ref('int_groupings') }}),

initiative_services as (
    select distinct
        name,
        lower(service) as service
    from (
        select
            name,
            unnest(services) as service
        from {{ source('inputs', 'initiatives') }}
    ) as named
),

-- A number is compared by its band or quartile, unless it stands for a member of staff.
attributes as (
    select
        attributes.person_id,
        attributes.episode,
        wanted.grouped_by,
        case
            when wanted.is_staff then attributes.value
            else nullif(attribute_groups.attribute_group, '(missing)')
        end as value
    from {{ ref('person_attributes') }} as attributes
    inner join wanted on attributes.attribute = wanted.attribute
    inner join {{ ref('int_attribute_groups') }} as attribute_groups
        on
            attributes.attribute = attribute_groups.attribute
            and attributes.value = attribute_groups.value
)

select
    episodes.person_id,
    episodes.episode,
    wanted.grouped_by,
    wanted.is_for_scales,
    case wanted.field
        when 'service' then episodes.service
        when 'clinician' then episodes.clinician
        when 'problem' then episodes.problem
        when 'end_reason' then episodes.end_reason
        when 'ending' then episodes.ending
        when 'arm' then episodes.arm
        else attributes.value
    end as value,
    cast(null as date) as month,
    -- A clinician may give one programme or arm alone, and their clients then go together.
    case
        when not wanted.is_staff and wanted.grouped_by != 'service' then episodes.clinician
    end as clinician
from episodes
cross join wanted
left join attributes
    on
        episodes.person_id = attributes.person_id
        and episodes.episode = attributes.episode
        and wanted.grouped_by = attributes.grouped_by
union all
select
    episodes.person_id,
    episodes.episode,
    initiatives.name as grouped_by,
    true as is_for_scales,
    case
        when initiatives.is_everywhere or initiative_services.name is not null then ''
        else 'others_'
    end || case when episodes.started_on >= initiatives.start then 'after' else 'before' end
        as value,
    {{ month_of('episodes.started_on') }} as month,
    null as clinician
from episodes
cross join {{ source('inputs', 'initiatives') }} as initiatives
cross join {{ ref('int_clock') }} as clock
left join initiative_services
    on
        initiatives.name = initiative_services.name
        and lower(episodes.service) = initiative_services.service
where episodes.started_on between clock.first_day and clock.last_day
