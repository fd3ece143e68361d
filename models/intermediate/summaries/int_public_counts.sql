{%- set totals = {
    'n_started': 'n_started',
    'n_paired': 'n_started',
    'n_cases': 'n_paired',
    'n_improved': 'n_paired',
    'n_deteriorated': 'n_paired',
    'n_recovered': 'n_cases',
    'n_reliably_recovered': 'n_recovered',
} -%}

with

outcomes as (
    select
        *,
        {{ min_cell() }} as min_cell,
        row_number() over (
            order by instrument, scale, period, service asc nulls first
        ) as row_id
    from {{ ref('service_outcomes') }}
),

-- Each row's parents: all services together, and the next longer period.
edges as (
    select
        part.row_id,
        whole.row_id as parent_id,
        'service' as edge
    from outcomes as part
    inner join outcomes as whole
        on
            part.instrument = whole.instrument
            and part.scale = whole.scale
            and part.period = whole.period
    where part.level = 'service' and whole.level = 'overall'
    union all
    select
        part.row_id,
        whole.row_id as parent_id,
        'period' as edge
    from outcomes as part
    inner join outcomes as whole
        on
            part.instrument = whole.instrument
            and part.scale = whole.scale
            and part.service is not distinct from whole.service
            and whole.period = case
                when part.period like '%Q_' then left(part.period, 4)
                when part.period != 'all' then 'all'
            end
),

-- Under a hidden total, a 0 is hidden too: it would tell on a few people.
counts as (
    {%- for measure, total in totals.items() %}
        select
            row_id,
            min_cell,
            '{{ measure }}' as measure,
            {{ measure }} as n,
            {{ total }} between 1 and min_cell - 1
            or n_paired between 1 and min_cell - 1 and '{{ measure }}' != 'n_started'
                as is_masked
        from outcomes
        where {{ measure }} is not null
        {{ 'union all' if not loop.last }}
    {%- endfor %}
),

-- What a reader can tell of each count, first from its own cell. An end of that
-- range "tells" if knowing that the count lies there gives a hidden one away.
known_0 as (
    select
        row_id,
        measure,
        min_cell,
        n,
        is_masked or n between 1 and min_cell - 1 as is_hidden,
        is_masked or n between 1 and min_cell - 1 as low_end_tells,
        is_masked or n between 1 and min_cell - 1 as high_end_tells,
        case
            when is_masked and measure != 'n_started' then 0
            else {{ least_behind('n', 'min_cell') }}
        end as at_least,
        case
            when is_masked then min_cell - 1
            else {{ most_behind('n', 'min_cell') }}
        end as at_most
    from counts
),

-- Then from the sums of its parts, three times, from a service's quarter up to
-- everything. A total that rounding would pin to the least or the most of those
-- sums would give every hidden part away. It is hidden, and so is a total
-- one away from it, so that the hiding itself tells nothing.
{% for step in [1, 2, 3] %}
    sums_{{ step }} as (
        select
            edges.parent_id,
            known.measure,
            sum(known.at_least) as at_least,
            sum(known.at_most) as at_most,
            bool_or(known.low_end_tells) as low_end_tells,
            bool_or(known.high_end_tells) as high_end_tells
        from known_{{ step - 1 }} as known
        inner join edges on known.row_id = edges.row_id
        group by edges.parent_id, edges.edge, known.measure
    ),

    known_{{ step }} as (
        select
            own.row_id,
            own.measure,
            own.min_cell,
            own.n,
            own.is_hidden or coalesce(bool_or(
                sums.low_end_tells
                and sums.at_least > 0
                and {{ most_behind('sums.at_least', 'own.min_cell') }} = sums.at_least
                and own.n <= sums.at_least + 1
                or sums.high_end_tells
                and {{ least_behind('sums.at_most', 'own.min_cell') }} = sums.at_most
                and own.n >= sums.at_most - 1
            ), false) as is_hidden,
            own.low_end_tells or coalesce(bool_or(
                sums.low_end_tells and sums.at_least >= own.at_least
            ), false) as low_end_tells,
            own.high_end_tells or coalesce(bool_or(
                sums.high_end_tells and sums.at_most <= own.at_most
            ), false) as high_end_tells,
            greatest(own.at_least, max(sums.at_least)) as at_least,
            least(own.at_most, min(sums.at_most)) as at_most
        from known_0 as own
        left join sums_{{ step }} as sums
            on own.row_id = sums.parent_id and own.measure = sums.measure
        group by
            own.row_id,
            own.measure,
            own.min_cell,
            own.n,
            own.is_hidden,
            own.low_end_tells,
            own.high_end_tells,
            own.at_least,
            own.at_most
    ),
{% endfor %}

published as (
    select
        row_id,
        {%- for measure in totals %}
            max(case
                when measure = '{{ measure }}' and not is_hidden
                    then {{ nearest_five('n') }}
            end) as {{ measure }},
        {%- endfor %}
        bool_or(is_hidden) as has_hidden
    from known_3
    group by row_id
)

select
    outcomes.level,
    outcomes.service,
    outcomes.period,
    outcomes.instrument,
    outcomes.scale,
    {%- for measure in totals %}
        published.{{ measure }},
    {%- endfor %}
    published.has_hidden
from outcomes
inner join published on outcomes.row_id = published.row_id
