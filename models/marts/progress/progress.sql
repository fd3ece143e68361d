{{ config(materialized='by_person') }}

{%- set lines = ['expected', 'better_end', 'worse_end'] %}
{%- set signs = ['root_latest', 'root_recent', 'log_weeks'] %}

with

scales as (select * from {{ ref('int_scales') }}),

weights as (select * from {{ ref('int_progress_weights') }}),

scores as (
    {{ of_pending_persons(ref('scores')) }}
),

paths as (
    {{ paths_of('scores') }}
),

applied as (
    select
        paths.*,
        weights.model_id,
        {%- for line in lines %}
            least(greatest(
                weights.{{ line }}_one + weights.{{ line }}_first * paths.x_first, 0
            ), 1) as {{ line }},
        {%- endfor %}
        weights.recovery_one
        {%- for name in signs %}
            + weights.recovery_{{ name }} * paths.x_{{ name }}
        {%- endfor %} as log_odds
    from paths
    left join weights
        on
            paths.scale_id = weights.scale_id
            and paths.is_placed_by_date = weights.is_placed_by_date
            -- A later session is judged as the last that was modelled, but a later wave is not.
            and case
                when paths.has_baseline and paths.is_placed_by_date then least(paths.step, 40)
                when paths.has_baseline then paths.step
            end = weights.step
),

in_points as (
    select
        applied.*,
        scales.instrument,
        scales.scale,
        scales.higher_is = 'worse' as is_higher_worse,
        {%- for line, severity in [
            ('usual', 'least(greatest(applied.expected, applied.better_end), applied.worse_end)'),
            ('better', 'least(applied.better_end, applied.worse_end)'),
            ('worse', 'applied.worse_end'),
        ] %}
            case
                when applied.model_id is null or applied.step = 1 then null
                when scales.higher_is = 'worse'
                    then round(
                        scales.lowest_score + (scales.highest_score - scales.lowest_score)
                        * {{ severity }}, 6
                    )
                else round(
                    scales.highest_score - (scales.highest_score - scales.lowest_score)
                    * {{ severity }}, 6
                )
            end as {{ line }}{% if not loop.last %},{% endif %}
        {%- endfor %}
    from applied
    inner join scales on applied.scale_id = scales.scale_id
)

select
    assessment_id,
    episode_id,
    person_id,
    episode,
    service,
    instrument,
    scale,
    occasion_number as session,
    date,
    score,
    usual as expected,
    case when is_higher_worse then better else worse end as expected_low,
    case when is_higher_worse then worse else better end as expected_high,
    1 / (1 + exp(-log_odds)) as p_recovery,
    case
        when model_id is null then 'no_model'
        when step = 1 then 'first'
        when round(score, 6) != worse and (score > worse) = is_higher_worse then 'not_on_track'
        else 'on_track'
    end as status,
    model_id
from in_points
