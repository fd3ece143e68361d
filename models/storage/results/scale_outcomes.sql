{%- set figures = [
    ('change', 'change', "scale != 'joint'"),
    ('theta', 'change on θ', 'has_theta and not is_link'),
    ('improved', 'improved reliably', 'is_rated'),
    ('deteriorated', 'got reliably worse', 'is_rated'),
    ('recovered', 'recovered', 'has_cutoff'),
    ('reliably_recovered', 'recovered reliably', 'is_rated and has_cutoff'),
] -%}

with

in_use as (
    select
        instrument,
        scale,
        count(baseline_theta) > 0 as has_theta,
        count(was_case) > 0 as has_cutoff
    from {{ ref('person_change') }}
    group by instrument, scale
),

-- Joint measures are no row of `scales`.
described as (
    select
        in_use.*,
        in_use.instrument || '.' || in_use.scale as scale_key,
        coalesce(
            case when scales.method != 'link' then scales.short_name end,
            in_use.instrument || ', ' || in_use.scale
        ) as label,
        coalesce(nullif(scales.units, 'share'), 'points') as units,
        case scales.higher_is when 'better' then 'higher' else 'lower' end as better_is,
        scales.method = 'link' as is_link,
        coalesce(scales.reliable_change is not null or scales.method = 'link', true) as is_rated
    from in_use
    left join {{ ref('scales') }} as scales
        on in_use.instrument = scales.instrument and in_use.scale = scales.scale
),

figures as (
    {%- for figure, words, condition in figures %}
        select
            *,
            '{{ figure }}' as figure,
            '{{ words }}' as words
        from described
        where {{ condition }}
        {{ 'union all' if not loop.last }}
    {%- endfor %}
)

select
    -- A standard may have an instrument's name, and its indicator then keeps the key.
    case
        when figures.figure = 'change' and indicators.outcome is null then figures.scale_key
        else figures.scale_key || '.' || figures.figure
    end as outcome,
    figures.label || ': ' || figures.words as name,
    case figures.figure
        when 'change' then figures.units when 'theta' then 'units of θ' else 'share'
    end as unit,
    case
        when figures.figure in ('change', 'theta') then figures.better_is
        when figures.figure = 'deteriorated' then 'lower'
        else 'higher'
    end as better_is,
    figures.instrument,
    figures.scale,
    figures.figure,
    figures.has_cutoff,
    figures.figure = case when figures.scale = 'joint' then 'improved' else 'change' end as is_first
from figures
left join {{ source('inputs', 'indicators') }} as indicators
    on figures.scale_key = indicators.outcome
