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
        ) as latest_date_so_far
    from assessments
    inner join loads on assessments.load_id = loads.load_id
),

judged as (
    select
        person_id,
        instrument,
        coalesce(case when placement != 'inside' then cast(date as varchar) end, occasion)
            as occasion,
        case
            when {{ is_in_future('date', 'loaded_on') }} then 'date_in_future'
            when year(least(last_date, loaded_on)) - year(date) > 20 then 'date_far_in_the_past'
        end as date_issue,
        case
            when placement = 'outside' then 'outside_every_episode'
            when placement = 'unclear' then 'in_overlapping_episodes'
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
        occasion,
        {{ kind }} as issue
    from judged
    where {{ kind }} is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
