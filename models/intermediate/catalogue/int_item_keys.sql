with

items as (select * from {{ ref('int_items') }}),

choices as (select * from {{ ref('stg_choices') }}),

oriented as (
    select
        items.item_id,
        items.instrument,
        items.response_set,
        choices.response,
        case
            when items.is_reversed
                then items.lowest + items.highest - choices.response
            else choices.response
        end as oriented_response
    from items
    inner join choices
        on
            items.instrument = choices.instrument
            and items.response_set = choices.response_set
)

select
    oriented.item_id,
    oriented.response,
    choices.points,
    -- Responses that share their points collapse into one category.
    dense_rank() over (
        partition by oriented.item_id order by choices.points
    ) - 1 as category
from oriented
inner join choices
    on
        oriented.instrument = choices.instrument
        and oriented.response_set = choices.response_set
        and round(oriented.oriented_response, 9) = round(choices.response, 9)
