with

counts as (select * from {{ ref('int_exact_counts') }}),

-- Only these rates are published to the nearest 5 points. The rest tell no more than their counts.
rates as (
    select * from {{ ref('int_exact_rates') }}
    where total between 18 and 197 and n >= {{ min_cell() }}
),

{%- set moves = {'can_rise': ' + 1', 'can_fall': ' - 1'} %}

in_rates as (
    {%- for moved in ['part', 'total'] %}
        select
            {%- for name, by in moves.items() %}
                {{ twentieths('n', 'total') }} = {{ twentieths(
                    'n' ~ by * (moved == 'part'), 'total' ~ by * (moved == 'total')
                ) }} as {{ name }},
            {%- endfor %}
            {{ moved }}_id as count_id
        from rates
        {{ 'union all' if loop.first }}
    {%- endfor %}
)

-- A count has room to move if one more, or one less, would be published in just the same way.
select
    counts.count_id,
    counts.is_small,
    counts.n < {{ most_behind('counts.n', 'counts.min_cell') }}
    and coalesce(bool_and(in_rates.can_rise), true) as can_rise,
    counts.n > {{ least_behind('counts.n', 'counts.min_cell') }}
    and coalesce(bool_and(in_rates.can_fall), true) as can_fall
from counts
left join in_rates on counts.count_id = in_rates.count_id
group by counts.count_id, counts.is_small, counts.n, counts.min_cell
