with

members as (
    {%- for member in ['count_id', 'whole_id'] %}
        select
            {{ member }} as count_id,
            {{ member }} = whole_id as is_whole,
            whole_id,
            summed_over
        from {{ ref('int_parts_of_totals') }}
        {{ 'union distinct' if loop.first }}
    {%- endfor %}
),

-- The whole is a term of its own sum, and moves the other way.
terms as (
    select
        members.*,
        room.is_small,
        case when members.is_whole then room.can_fall else room.can_rise end as gives,
        case when members.is_whole then room.can_rise else room.can_fall end as takes
    from members
    inner join {{ ref('int_room_to_move') }} as room on members.count_id = room.count_id
),

-- A small count is stuck if it could not be one more or less, with another term making up for it.
stuck as (
    select
        *,
        is_small
        and not (gives and count(case when takes then 1 end) over same_sum > cast(takes as int))
        and not (takes and count(case when gives then 1 end) over same_sum > cast(gives as int))
            as is_stuck
    from terms
    window same_sum as (partition by whole_id, summed_over)
),

judged as (
    select
        count_id,
        bool_or(is_stuck) over (partition by whole_id, summed_over) as is_tight
    from stuck
    union all
    -- In a table of under 100, the sums over services and over periods narrow each other too much.
    select
        count_id,
        (service is not null or period != 'all')
        and max(n_in_row) over (partition by subject, figure) < 100
        and bool_or(is_small) over (partition by subject, figure) as is_tight
    from {{ ref('int_exact_counts') }}
)

select distinct count_id from judged
where is_tight
