{{ config(materialized='view') }}

{%- set same_episode = 'others.episode = positives.episode' %}

with

answers as (select * from {{ ref('int_risk_item_answers') }}),

-- A cumulative export brings the same answer back each time. Only its latest copy is kept.
copies as (
    select
        *,
        max(load_id) over (partition by person_id, item_id, episode, occasion, date, response)
            as latest_load_id
    from answers
    where is_positive
),

positives as (
    select
        *,
        row_number() over (
            order by load_id, sheet, line, person_id, item_id, occasion, response
        ) as answer_id,
        case when not has_doubtful_date then date end as sure_date
    from copies
    where load_id = latest_load_id
),

compared as (
    select
        positives.answer_id,
        -- With no date to believe, all that is certain is that it was given before it was loaded.
        others.date > coalesce(positives.sure_date, cast(positives.loaded_at as date))
        or ({{ same_episode }} and others.occasion_number > positives.occasion_number) as is_after,
        others.date < positives.sure_date
        or ({{ same_episode }} and others.occasion_number < positives.occasion_number) as is_before,
        -- The same file was saved again, with this form's answer or this line's date mended.
        others.file = positives.file
        and others.load_id > positives.load_id
        and {{ same_episode }}
        and (
            (
                others.date is not distinct from positives.date
                and others.occasion is not distinct from positives.occasion
                and (others.date is not null or others.occasion_number is not null)
            )
            or (positives.sure_date is null and others.line = positives.line and others.is_positive)
        ) as is_correction
    from positives
    inner join answers as others
        on positives.person_id = others.person_id and positives.item_id = others.item_id
    where others.is_valid and not others.has_doubtful_date
),

-- Where the dates say one thing and the occasions another, nothing is certain, and it stands.
ended as (
    select distinct answer_id from compared
    where (is_after and not coalesce(is_before, false)) or is_correction
)

select
    positives.*,
    ended.answer_id is null as is_standing
from positives
left join ended on positives.answer_id = ended.answer_id
