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
)

select
    person_id,
    episode,
    {%- for day in days %}
        max(case when has_latest_{{ day }} then {{ day }} end) as {{ day }},
        count(distinct case when has_latest_{{ day }} then {{ day }} end) as n_{{ day }}s,
    {%- endfor %}
    max(case when has_latest_end_date then load_id end) as load_of_end,
    arg_max(service, load_id) filter (where is_whole_row and service is not null) as service,
    arg_max(problem, load_id) filter (where problem is not null) as problem,
    coalesce(bool_or(ending != 'not_ended'), false) as has_ending,
    coalesce(bool_or(ending = 'died'), false) as has_death,
    bool_or(has_end_column) as has_end_column,
    bool_or(is_named) as is_named
from records
group by person_id, episode
