select
    windows.episode_id,
    windows.person_id,
    windows.episode,
    windows.service,
    windows.standard,
    windows.instrument,
    windows.scale,
    windows.review,
    windows.opens_on,
    windows.closes_on,
    case
        when windows.score is not null then 'done'
        when windows.closes_on <= clock.as_of then 'missed'
        when windows.opens_on <= clock.as_of then 'due'
        else 'not_yet'
    end as status,
    windows.date,
    windows.baseline_date,
    windows.baseline_score,
    windows.score,
    round(windows.score - windows.baseline_score, 9) as change,
    windows.baseline_theta,
    windows.theta,
    episodes.has_died
from {{ ref('int_review_scores') }} as windows
inner join {{ ref('episodes') }} as episodes on windows.episode_id = episodes.episode_id
cross join {{ ref('int_clock') }} as clock
