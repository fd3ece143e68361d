{%- set metrics = ['score', 'theta'] %}

with

clocks as (select * from {{ ref('int_growth_clocks') }}),

scales as (
    select * from {{ ref('int_scales') }}
    where method != 'criteria'
),

scores as not materialized (select * from {{ ref('scores') }}),

episodes as (select * from {{ ref('episodes') }}),

timed as (
    select
        scores.episode_id,
        scores.service,
        scores.arm,
        scales.scale_id,
        scores.is_placed_by_date,
        scores.score,
        scores.theta,
        case clocks.time
            when 'session' then scores.occasion_number
            when 'weeks' then date_diff('day', episodes.first_date, scores.date) / 7e0
            else {{ label_as_time('scores.occasion') }}
        end as amount,
        case when clocks.time = 'session' then 0 else 1 end as before_log
    from scores
    inner join clocks
        on
            scores.instrument = clocks.instrument
            and scores.is_placed_by_date = clocks.is_placed_by_date
    inner join scales on scores.instrument = scales.instrument and scores.scale = scales.scale
    inner join episodes on scores.episode_id = episodes.episode_id
    where
        scores.counts_for_change
        and clocks.has_three_occasions
        and not (scores.is_follow_up and clocks.time = 'session')
),

shaped as (
    select
        *,
        case {{ option('growth_shape') }}
            when 'log' then ln(amount + before_log)
            when 'sqrt' then sqrt(amount)
            else amount
        end as t
    from timed
),

persons as (
    select
        service,
        arm,
        scale_id,
        is_placed_by_date,
        {%- for y in metrics %}
            count({{ y }}) - count({{ y }} + t) as {{ y }}_untimed,
            count({{ y }} + t) as {{ y }}_n,
            round(sum(0 * {{ y }} + t), 9) as {{ y }}_t,
            round(sum(0 * {{ y }} + t * t), 9) as {{ y }}_tt,
            sum({{ y }} + 0 * t) as {{ y }}_y,
            sum({{ y }} * t) as {{ y }}_ty,
            sum({{ y }} * {{ y }} + 0 * t) as {{ y }}_yy{% if not loop.last %},{% endif %}
        {%- endfor %}
    from shaped
    group by episode_id, service, arm, scale_id, is_placed_by_date
),

designs as (
    {%- for y in metrics %}
        select
            scale_id,
            '{{ y }}' as metric,
            is_placed_by_date,
            service,
            arm,
            {{ y }}_n as n,
            {{ y }}_t as t,
            {{ y }}_tt as tt,
            count(*) as people,
            sum({{ y }}_y) as y,
            sum({{ y }}_ty) as ty,
            sum({{ y }}_y * {{ y }}_y) as y_y,
            sum({{ y }}_y * {{ y }}_ty) as y_ty,
            sum({{ y }}_ty * {{ y }}_ty) as ty_ty,
            sum({{ y }}_yy) as yy,
            cast(sum({{ y }}_untimed) as bigint) as n_untimed
        from persons
        where {{ y }}_n + {{ y }}_untimed > 0
        group by scale_id, is_placed_by_date, service, arm, {{ y }}_n, {{ y }}_t, {{ y }}_tt
        {{ 'union all' if not loop.last }}
    {%- endfor %}
),

in_use as (
    select distinct
        instrument,
        scale
    from {{ ref('scale_outcomes') }}
)

-- A scale with too few occasions has one row, without sums.
select
    scales.instrument,
    scales.scale,
    coalesce(designs.metric, 'score') as metric,
    designs.is_placed_by_date,
    clocks.time,
    {%- for name in 'service arm n t tt people y ty y_y y_ty ty_ty yy'.split() %}
        designs.{{ name }},
    {%- endfor %}
    designs.n_untimed
from scales
inner join in_use on scales.instrument = in_use.instrument and scales.scale = in_use.scale
left join designs on scales.scale_id = designs.scale_id
left join clocks
    on
        scales.instrument = clocks.instrument
        and designs.is_placed_by_date = clocks.is_placed_by_date
