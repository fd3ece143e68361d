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
        scales.scale,
        scales.method = 'link' as is_link,
        indicators.indicator is not null as is_judged
    from {{ source('inputs', 'reviews') }} as declared
    cross join {{ ref('scales') }} as scales
    left join indicators
        on
            declared.standard is not distinct from indicators.review_standard
            and declared.review = indicators.review
            and scales.instrument = indicators.instrument
            and scales.scale = coalesce(indicators.scale, scales.scale)
    where indicators.indicator is not null or not exists (
        select 1 from indicators as others
        where declared.standard = others.review_standard and declared.review = others.review
    )
),

windows as (
    select
        baselines.*,
        reviewed.standard,
        reviewed.review,
        case when not reviewed.is_link then reviewed.occasion end as occasion,
        reviewed.is_judged,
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
    {{ of_pending_persons(ref('int_all_scores')) }} and not is_after_death
),

-- Any of the person's scores will do. `nearest` orders them by their distance from the middle. An
-- indicator also needs the last score before its window, to tell who the unseen were like.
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
        scores.theta_se,
        scores.date < windows.opens_on as is_earlier,
        row_number() over (
            partition by
                windows.episode_id, windows.instrument, windows.scale, windows.standard,
                windows.review, scores.date < windows.opens_on
            order by
                case when windows.take = 'nearest' and scores.date >= windows.opens_on then abs(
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
        scores.date > windows.baseline_date
        and scores.date <= windows.closes_on
        and (scores.date >= windows.opens_on or windows.is_judged)
),

chosen as (
    select
        episode_id,
        instrument,
        scale,
        standard,
        review,
        {%- for name in ['date', 'score', 'theta', 'theta_se'] %}
            max(case when not is_earlier then {{ name }} end) as {{ name }},
        {%- endfor %}
        max(case when is_earlier then score end) as earlier_score,
        max(case when is_earlier then theta_se end) as earlier_theta_se
    from held
    where preference = 1
    group by episode_id, instrument, scale, standard, review
)

select
    windows.*,
    chosen.date,
    chosen.score,
    chosen.theta,
    chosen.theta_se,
    chosen.earlier_score,
    chosen.earlier_theta_se
from windows
left join chosen
    on
        windows.episode_id = chosen.episode_id
        and windows.instrument = chosen.instrument
        and windows.scale = chosen.scale
        and windows.standard is not distinct from chosen.standard
        and windows.review = chosen.review
