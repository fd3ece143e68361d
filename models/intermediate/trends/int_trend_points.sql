with

scored as (
    select
        instrument,
        scale,
        coalesce(service, '(no service)') as service,
        min(baseline_date) as first_began_on,
        max(baseline_date) as last_began_on
    from {{ ref('person_change') }}
    group by instrument, scale, coalesce(service, '(no service)')
),

cells as (
    select
        charts.*,
        coalesce(cells.service, '(no service)') as service,
        cells.month,
        {%- for name, if_paired in [
            ('total', 'cells.n_followed'),
            ('squares', 'cells.n_followed'),
            ('n', 'cells.n_counted + cells.n_missing'),
            ('steady_weight', 'cells.steady_paired_weight'),
            ('steady_squares', 'cells.steady_paired_squares'),
            ('steady_total', 'cells.steady_paired_total'),
            ('n_followed', 'cells.n_counted + cells.n_missing'),
            ('n_estimated', 'cells.n_counted + cells.n_missing'),
            ('estimated_total', 'cells.n_followed'),
        ] %}
            case when charts.measure = 'paired_rate' then {{ if_paired }} else cells.{{ name }} end
                as {{ name }},
        {%- endfor %}
        cells.n_counted + cells.n_missing as n_settled,
        case when charts.is_of_scale then cells.n_end_unknown else 0 end as n_end_unknown,
        cells.n_awaited + cells.n_provisional > 0 as is_unsettled,
        cells.n_switched >= 0.1 * (cells.n_counted + cells.n_missing) as is_switched,
        cells.n_suspect > 0.1 * cells.n_followed as is_suspect,
        scored.first_began_on,
        scored.last_began_on
    from {{ ref('int_result_cells') }} as cells
    inner join {{ ref('int_charts') }} as charts on cells.outcome = charts.outcome
    left join scored
        on
            charts.is_of_scale
            and charts.instrument = scored.instrument
            and split_part(charts.scale, '.', 1) = scored.scale
            and coalesce(cells.service, '(no service)') = scored.service
),

levels as (
    select 'overall' as level
    union all
    select 'service' as level
    where exists (
        select 1 from {{ ref('episodes') }} as episodes
        where episodes.service is not null
    )
),

placed as (
    select
        cells.*,
        levels.level,
        case when levels.level = 'service' then cells.service end as own_service,
        -- Records that begin on some day miss the long courses that ended soon after it, and the
        -- short courses that started before it.
        case
            when not {{ option('has_run_in') }} then false
            when cells.is_by_start
                then
                    date_diff('day', last_day(cells.month), lengths.first_ended_on)
                    > lengths.short_days + 31
            else date_diff(
                'day',
                greatest(lengths.first_began_on, cells.first_began_on),
                last_day(cells.month)
            ) < lengths.long_days
        end as is_run_in,
        -- Once nobody new begins, as in an export of one year's starters, only long courses end.
        {{ option('has_run_in') }} and not cells.is_by_start
        and date_diff('day', least(lengths.last_began_on, cells.last_began_on), cells.month)
        > lengths.short_days as is_run_out
    from cells
    cross join levels
    cross join {{ ref('int_clock') }} as clock
    left join {{ ref('int_course_lengths') }} as lengths on cells.service = lengths.service
    where
        cells.n > 0
        and cells.month is not null
        and not {{ is_stray_month('cells.month', 'clock') }}
)

{%- set chart = 'outcome, instrument, scale, measure, is_repeat, is_higher_better, is_by_start' %}

select
    level,
    own_service as service,
    month,
    {{ chart }},
    sum(n_end_unknown) as n_end_unknown,
    -- What is true of some services' month is true of all if they have a tenth of its people.
    {%- for name in ['is_unsettled', 'is_run_in', 'is_run_out', 'is_switched', 'is_suspect'] %}
        sum(case when {{ name }} then n else 0 end) >= 0.1 * sum(n) as {{ name }},
    {%- endfor %}
    {%- for name in [
        'total', 'squares', 'n_settled', 'n_followed', 'n_estimated', 'estimated_total',
        'steady_weight', 'steady_squares', 'steady_total',
    ] %}
        cast(sum({{ name }}) as double) as {{ name }},
    {%- endfor %}
    cast(sum(n) as bigint) as n
from placed
group by level, own_service, month, {{ chart }}
