{{ config(materialized='by_person') }}

with

indicators as (select * from {{ source('inputs', 'indicators') }}),

scopes as (
    {{ standard_services() }}
),

-- The settings' reviews are of every scale, and a standard's are of those that it judges there.
reviewed as (
    select distinct
        declared.*,
        scales.instrument,
        scales.scale
    from {{ source('inputs', 'reviews') }} as declared
    cross join {{ ref('int_scales') }} as scales
    left join indicators
        on declared.standard = indicators.review_standard and declared.review = indicators.review
    where indicators.indicator is null or (
        indicators.instrument = scales.instrument
        and coalesce(indicators.scale, scales.scale) = scales.scale
    )
),

windows as (
    select
        baselines.*,
        reviewed.standard,
        reviewed.review,
        reviewed.occasion,
        reviewed.position,
        reviewed.take,
        baselines.day_zero + cast(reviewed.first_day as integer) as opens_on,
        baselines.day_zero + cast(reviewed.last_day as integer) as closes_on
    from {{ ref('int_baselines') }} as baselines
    inner join reviewed
        on
            baselines.instrument = reviewed.instrument
            and baselines.scale = reviewed.scale
            and baselines.after = reviewed.after
    left join scopes on reviewed.standard = scopes.standard
    where {{ is_within('scopes', 'baselines.service') }}
),

scores as (
    {{ of_pending_persons(ref('scores')) }} and score is not null and not is_after_death
),

-- Any of the person's scores will do. `nearest` orders them by their distance from the middle.
held as (
    select
        windows.episode_id,
        windows.instrument,
        windows.scale,
        windows.standard,
        windows.review,
        scores.date,
        scores.score,
        scores.theta,
        row_number() over (
            partition by
                windows.episode_id, windows.instrument, windows.scale, windows.standard,
                windows.review
            order by
                case when windows.take = 'nearest' then abs(
                    date_diff('day', windows.opens_on, scores.date)
                    - date_diff('day', scores.date, windows.closes_on)
                ) end asc,
                scores.date desc, scores.assessment_id desc
        ) as preference
    from windows
    inner join scores
        on
            windows.person_id = scores.person_id
            and windows.instrument = scores.instrument
            and windows.scale = scores.scale
    where
        scores.date between windows.opens_on and windows.closes_on
        and scores.date > windows.baseline_date
),

chosen as (
    select * from held
    where preference = 1
)

select
    windows.*,
    chosen.date,
    chosen.score,
    chosen.theta
from windows
left join chosen
    on
        windows.episode_id = chosen.episode_id
        and windows.instrument = chosen.instrument
        and windows.scale = chosen.scale
        and windows.standard is not distinct from chosen.standard
        and windows.review = chosen.review
