{{ config(materialized='view') }}

{%- for model in ['scores', 'int_link_scores'] %}
    select
        assessment_id,
        episode_id,
        person_id,
        episode,
        service,
        arm,
        instrument,
        scale,
        occasion,
        occasion_number,
        date,
        score,
        own_cutoff,
        meets_cutoff,
        band,
        theta,
        theta_se,
        theta_band,
        counts_for_change,
        is_in_treatment,
        is_follow_up,
        is_after_death
    from {{ ref(model) }}
    where score is not null
    {{ 'union all' if not loop.last }}
{%- endfor %}
