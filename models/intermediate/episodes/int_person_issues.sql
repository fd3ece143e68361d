{{ config(materialized='by_person') }}

with

loads as (select * from {{ source('inputs', 'loads') }}),

assessments as (select * from {{ ref('int_assessments') }}),

in_context as (
    select
        assessments.*,
        cast(loads.loaded_at as date) as loaded_on,
        min(assessments.occasion_number) over (
            partition by assessments.episode_id, assessments.instrument
        ) as first_number,
        max(assessments.date) over (
            partition by assessments.episode_id, assessments.instrument
        ) as last_date,
        max(case when assessments.counts_for_change then assessments.date end) over (
            partition by assessments.episode_id, assessments.instrument
            order by assessments.occasion_number asc nulls last
        ) as latest_date_so_far,
        lag(assessments.date, 2) over (
            partition by assessments.episode_id, assessments.instrument, assessments.is_follow_up
            order by assessments.date
        ) as date_before_last
    from assessments
    inner join loads on assessments.load_id = loads.load_id
),

judged as (
    select
        person_id,
        instrument,
        case
            when placement != 'inside' or is_follow_up or is_after_death then cast(date as varchar)
        end as day,
        occasion,
        case
            when {{ is_in_future('date', 'loaded_on') }} then 'date_in_future'
            when year(least(last_date, loaded_on)) - year(date) > 20 then 'date_far_in_the_past'
        end as date_issue,
        case
            when is_after_death then 'assessed_after_death'
            when placement = 'outside' then 'outside_every_episode'
            when placement = 'unclear' then 'in_overlapping_episodes'
            when is_follow_up and date_diff('day', date_before_last, date) between 1 and 21
                then 'follow_ups_like_treatment'
            when is_follow_up and not counts_for_change then null
            when occasion = '(blank)' then 'occasion_unknown'
            when occasion_number is null then 'occasion_not_listed'
            when not counts_for_change then 'repeated_on_occasion'
            when occasion_number = first_number and first_number > 1
                then 'follow_up_without_baseline'
            when date < latest_date_so_far then 'dates_out_of_order'
        end as order_issue
    from in_context
)

{% for kind in ['date_issue', 'order_issue'] %}
    select
        person_id,
        instrument,
        coalesce(day, occasion) as occasion,
        {{ kind }} as issue
    from judged
    where {{ kind }} is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
