{#- As MOST_WAVES in analysis/waves.py. -#}
{%- set most_waves = 12 -%}

with

measures as not materialized (select * from {{ ref('int_measures') }}),

later as (
    select * from {{ ref('int_waves') }}
    where n_waves between 3 and {{ most_waves }} and {{ option('waves') }} = 'all'
),

waves as (
    select
        instrument,
        is_review,
        occasion_number,
        wave
    from later
    union distinct
    select
        instrument,
        is_review,
        1 as occasion_number,
        0 as wave
    from later
),

people as (
    select
        measures.measured_by as instrument,
        measures.measure as scale,
        measures.metric,
        measures.is_review,
        measures.service,
        measures.arm,
        {%- for k in range(most_waves) %}
            coalesce(max(case when waves.wave = {{ k }} then measures.y end), 0) as y_{{ k }},
        {%- endfor %}
        bit_or(cast(power(2, waves.wave) as bigint)) as pattern
    from measures
    inner join waves
        on
            measures.measured_by = waves.instrument
            and measures.is_review = waves.is_review
            and measures.occasion_number = waves.occasion_number
    where not measures.is_placed_by_date
    group by
        measures.episode_id,
        measures.measured_by,
        measures.measure,
        measures.metric,
        measures.is_review,
        measures.service,
        measures.arm
)

select
    instrument,
    scale,
    metric,
    is_review,
    service,
    arm,
    pattern,
    {%- for k in range(most_waves) %}
        sum(y_{{ k }}) as sum_{{ k }},
        {%- for j in range(k + 1) %}
            sum(y_{{ k }} * y_{{ j }}) as sum_{{ k }}_{{ j }},
        {%- endfor %}
    {%- endfor %}
    count(*) as n
from people
group by instrument, scale, metric, is_review, service, arm, pattern
