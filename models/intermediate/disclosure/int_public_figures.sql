with

hidden as (
    select distinct count_id from {{ ref('int_ranges_after_third_sums') }}
    where is_hidden
),

counts as (
    select
        exact.*,
        hidden.count_id is not null as is_hidden,
        tight.count_id is not null as is_tight,
        case when hidden.count_id is null then {{ nearest_five('exact.n') }} end as shown
    from {{ ref('int_exact_counts') }} as exact
    left join hidden on exact.count_id = hidden.count_id
    left join {{ ref('int_tight_counts') }} as tight on exact.count_id = tight.count_id
)

select
    subject,
    service,
    period,
    figure,
    cast(shown as double) as value,
    is_hidden
from counts
union all
select
    rates.subject,
    rates.service,
    rates.period,
    rates.figure,
    {{ public_rate(
        'parts.shown', 'totals.shown', 'rates.n', 'rates.total',
        is_safe='not (parts.is_tight or totals.is_tight)'
    ) }} as value,
    false as is_hidden
from {{ ref('int_exact_rates') }} as rates
inner join counts as parts on rates.part_id = parts.count_id
inner join counts as totals on rates.total_id = totals.count_id
