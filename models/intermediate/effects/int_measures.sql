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
        {{ instrument }} as measured_by,
        {{ scale }} as measure,
        '{{ metric }}' as metric,
        {{ amount }} as y
    from {{ ref(mart) }}
    where counts_for_change and {{ amount }} is not null
    {{ 'union all' if not loop.last }}
{%- endfor %}
