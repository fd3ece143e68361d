{{ config(materialized='by_person') }}

{%- set for_one_scale = {
    'baseline_occasion': 'varchar', 'last_occasion': 'varchar',
    'baseline_score': 'double', 'last_score': 'double', 'change': 'double',
    'reliable_change_index': 'double',
    'baseline_band': 'varchar', 'last_band': 'varchar', 'band_move': 'varchar',
    'baseline_theta': 'double', 'last_theta': 'double',
    'theta_change_se': 'double', 'theta_change_index': 'double',
    'theta_reliable_change': 'varchar',
    'theta_was_case': 'boolean', 'theta_is_case': 'boolean',
    'baseline_theta_band': 'varchar', 'last_theta_band': 'varchar',
} %}

with

changes as (
    select
        episode_id,
        person_id,
        episode,
        service,
        arm,
        instrument,
        scale,
        n_scored,
        baseline_date,
        last_date,
        period_date,
        reliable_change,
        was_case,
        is_case,
        {{ for_one_scale | join(', ') }}
    from {{ ref('int_scale_change') }}
    union all
    select
        episode_id,
        person_id,
        episode,
        service,
        arm,
        name as instrument,
        'joint' as scale,
        n_scored,
        baseline_date,
        last_date,
        period_date,
        reliable_change,
        was_case,
        is_case,
        {% for name, type in for_one_scale.items() %}
            cast(null as {{ type }}) as {{ name }}{% if not loop.last %},{% endif %}
        {% endfor %}
    from {{ ref('int_joint_change') }}
),

episodes as (select * from {{ ref('episodes') }}),

with_states as (
    select
        changes.*,
        episodes.state,
        episodes.is_counted,
        coalesce(episodes.ended_on, changes.period_date) as ended_on
    from changes
    inner join episodes on changes.episode_id = episodes.episode_id
)

select
    episode_id,
    person_id,
    episode,
    service,
    arm,
    instrument,
    scale,
    n_scored,
    baseline_occasion,
    last_occasion,
    baseline_date,
    last_date,
    {{ quarter_of('ended_on') }} as quarter,
    baseline_score,
    last_score,
    change,
    reliable_change_index,
    reliable_change,
    was_case,
    is_case,
    case when is_case is not null then was_case and not is_case end
        as recovered,
    case
        when is_case is not null and reliable_change is not null
            then was_case and not is_case and reliable_change = 'improved'
    end as reliably_recovered,
    baseline_band,
    last_band,
    band_move,
    baseline_theta,
    last_theta,
    last_theta - baseline_theta as theta_change,
    theta_change_index,
    theta_reliable_change,
    theta_was_case,
    case
        when theta_is_case is not null then theta_was_case and not theta_is_case
    end as theta_recovered,
    case
        when theta_is_case is not null
            then
                theta_was_case and not theta_is_case
                and theta_reliable_change = 'improved'
    end as theta_reliably_recovered,
    baseline_theta_band,
    last_theta_band,
    case
        when n_scored = 1 then 'no_follow_up'
        when reliable_change is null then 'no_reliable_change_threshold'
        else 'paired'
    end as status,
    state,
    is_counted,
    ended_on,
    theta_change_se
from with_states
