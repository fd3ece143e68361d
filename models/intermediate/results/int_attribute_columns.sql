with

-- A code such as 007, or one too long for a number to hold exactly, stays text.
kinds as (
    select
        attribute,
        (bool_or(is_mostly_numbers) or count(*) = count({{ number_in('value') }}))
        and not bool_or(regexp_matches(value, '^-?0[0-9]|^-?[0-9]{16}')) as is_number,
        not bool_or(regexp_matches(value, '^-?[0-9]+[.][0-9]*[1-9]')) as is_whole
    from {{ ref('int_attribute_groups') }}
    group by attribute
)

select
    wanted.*,
    case
        when wanted.is_band or not kinds.is_number or kinds.attribute is null then 'words'
        when kinds.is_whole then 'whole_number'
        else 'number'
    end as kind
from {{ source('inputs', 'attribute_columns') }} as wanted
left join kinds on wanted.attribute = kinds.attribute
