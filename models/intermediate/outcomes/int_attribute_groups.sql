with

bands as (select * from {{ source('inputs', 'attribute_bands') }}),

-- The groups are drawn on the episodes with an assessment, if any has one.
attributes as (
    select
        *,
        episode_id is not null or count(episode_id) over (partition by attribute) = 0 as counts
    from {{ ref('person_attributes') }}
),

value_counts as (
    select
        attribute,
        value,
        max(number) as number,
        count(case when counts then 1 end) as n
    from attributes
    group by attribute, value
),

ranked as (
    select
        *,
        row_number() over (partition by attribute order by n desc, value asc)
            as frequency_rank,
        -- Few different numbers are codes for categories. A stray word among
        -- many is a missing number.
        count(number) over (partition by attribute) > 10
        and sum(case when number is null then n else 0 end) over (partition by attribute)
        <= 0.05 * sum(n) over (partition by attribute) as is_mostly_numbers,
        least(4, 1 + floor(4e0 * (
            sum(n) over (partition by attribute order by number asc nulls last)
            - n
        ) / sum(n) over (partition by attribute))) as quartile
    from value_counts
),

typed as (
    select
        *,
        is_mostly_numbers or attribute in (select bands.attribute from bands) as is_numeric
    from ranked
)

select
    typed.attribute,
    typed.value,
    typed.n,
    typed.is_mostly_numbers,
    typed.is_numeric,
    case when typed.is_numeric then typed.number end as number,
    case
        when not typed.is_numeric and typed.frequency_rank <= 50 then typed.value
        when not typed.is_numeric then '(other)'
        when typed.number is null then '(missing)'
        when bands.band is not null then bands.band
        else 'quartile ' || cast(cast(typed.quartile as integer) as varchar)
    end as attribute_group
from typed
left join bands
    on
        typed.attribute = bands.attribute
        and typed.number is not null
        and coalesce(typed.number >= bands.at_least, true)
        and coalesce(typed.number < bands.under, true)
