with

counts as (select * from {{ ref('int_exact_counts') }}),

-- One reader allows that a count within a small one may be 0. Another has learnt whether it is.
readers as (
    select false as knows_zeros
    union all
    select true as knows_zeros
)

-- An end of a range "tells" if knowing that the count lies there would give a hidden one away.
select
    counts.count_id,
    counts.n,
    counts.min_cell,
    readers.knows_zeros,
    {%- for name in ['is_hidden', 'low_end_tells', 'high_end_tells'] %}
        counts.is_small or counts.is_within_small as {{ name }},
    {%- endfor %}
    case
        when counts.is_within_small and not readers.knows_zeros then 0
        else {{ least_behind('counts.n', 'counts.min_cell') }}
    end as at_least,
    case
        when counts.is_within_small and not readers.knows_zeros then counts.min_cell - 1
        else {{ most_behind('counts.n', 'counts.min_cell') }}
    end as at_most
from counts
cross join readers
