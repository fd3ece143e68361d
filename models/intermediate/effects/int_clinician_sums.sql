select
    changes.instrument,
    changes.scale,
    coalesce(changes.service, '(no service)') as service,
    changes.arm,
    episodes.clinician,
    count(*) as n,
    sum(changes.change) as total,
    sum(changes.change * changes.change) as squares
from {{ ref('person_change') }} as changes
inner join {{ ref('episodes') }} as episodes on changes.episode_id = episodes.episode_id
where changes.change is not null and changes.arm is not null
group by
    changes.instrument,
    changes.scale,
    coalesce(changes.service, '(no service)'),
    changes.arm,
    episodes.clinician
