{{ config(materialized='view') }}

select
    attributes.person_id,
    attributes.episode,
    wanted.position,
    attributes.number,
    cast(attributes.number as bigint) as whole_number,
    case
        when wanted.is_band then nullif(attribute_groups.attribute_group, '(missing)')
        else attributes.value
    end as words
from {{ ref('person_attributes') }} as attributes
inner join {{ source('inputs', 'attribute_columns') }} as wanted
    on attributes.attribute = wanted.attribute
inner join {{ ref('int_attribute_groups') }} as attribute_groups
    on
        attributes.attribute = attribute_groups.attribute
        and attributes.value = attribute_groups.value
