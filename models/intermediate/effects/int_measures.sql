{{ config(materialized='view') }}

{%- for mart, instrument, scale, metric, amount in [
    ('scores', 'instrument', 'scale', 'score', 'score'),
    ('scores', 'instrument', 'scale', 'theta', 'theta'),
    ('linked_scores', 'name', 'source', 'theta', 'theta'),
    ('linked_scores', 'name', "source || '_rasch'", 'theta', 'rasch_theta'),
] %}
    select
        episode_id,
        service,
        arm,
        occasion,
        occasion_number,
        is_placed_by_date,
        is_follow_up,
        false as is_review,
        {{ instrument }} as measured_by,
        {{ scale }} as measure,
        '{{ metric }}' as metric,
        {{ amount }} as y
    from {{ ref(mart) }}
    where counts_for_change and {{ amount }} is not null
    union all
{%- endfor %}
{%- for metric in ['score', 'theta'] %}
    -- Every review repeats its baseline, which is wanted once.
    select
        episode_id,
        service,
        arm,
        null as occasion,
        1 as occasion_number,
        false as is_placed_by_date,
        false as is_follow_up,
        true as is_review,
        instrument as measured_by,
        scale as measure,
        '{{ metric }}' as metric,
        baseline_{{ metric }} as y
    from {{ ref('int_review_scores') }}
    where
        occasion is not null
        and baseline_{{ metric }} is not null
        and position = (
            select min(declared.position) from {{ source('inputs', 'reviews') }} as declared
            where declared.occasion is not null
        )
    union all
    select
        episode_id,
        service,
        arm,
        occasion,
        position + 1 as occasion_number,
        false as is_placed_by_date,
        false as is_follow_up,
        true as is_review,
        instrument as measured_by,
        scale as measure,
        '{{ metric }}' as metric,
        {{ metric }} as y
    from {{ ref('int_review_scores') }}
    where occasion is not null and {{ metric }} is not null
    {{ 'union all' if not loop.last }}
{%- endfor %}
