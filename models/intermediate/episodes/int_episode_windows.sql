{%- set days = ['referral_date', 'treatment_start', 'end_date'] %}

with

records as (
    select
        {%- for day in days %}
            load_id = max(case when {{ day }} is not null then load_id end) over (
                partition by person_id, episode
            ) as has_latest_{{ day }},
        {%- endfor %}
        *
    from {{ ref('int_episode_records') }}
    where
        episode is not null
        and (coalesce(referral_date, treatment_start) is not null or has_end_column)
),

stated as (
    select
        person_id,
        episode,
        {%- for day in days %}
            max(case when has_latest_{{ day }} then {{ day }} end) as {{ day }},
            count(distinct case when has_latest_{{ day }} then {{ day }} end) as n_{{ day }}s,
        {%- endfor %}
        max(case when has_latest_end_date then load_id end) as load_of_end,
        arg_max(service, load_id) filter (where is_whole_row and service is not null) as service,
        bool_or(has_end_column) as has_end_column,
        bool_or(is_named) as is_named
    from records
    group by person_id, episode
),

in_order as (
    select
        *,
        lag(end_date) over (partition by person_id order by end_date asc nulls last, episode asc)
        + 1 as after_last_end
    from stated
)

select
    *,
    -- With no referral, an episode opens the day after the one before it ended. If it has a start,
    -- it opens at most 30 days before that, which leaves room for an assessment at intake.
    case
        when referral_date is not null then referral_date
        when treatment_start is not null
            then least(treatment_start, greatest(treatment_start - 30, after_last_end))
        else coalesce(after_last_end, date '1000-01-01')
    end as opens,
    coalesce(end_date, date '9999-01-01') as closes
from in_order
