with

rejected as (select * from {{ source('store', 'rejected') }}),

loads as (select * from {{ source('inputs', 'loads') }})

select
    rejected.load_id,
    loads.file,
    rejected.sheet,
    rejected.line,
    rejected.reason,
    rejected.person_id,
    rejected.episode,
    rejected.occasion,
    rejected.date,
    rejected.answers
from rejected
inner join loads on rejected.load_id = loads.load_id
-- A cumulative export brings the same bad row back each time: show it once.
qualify rejected.load_id = max(rejected.load_id) over (
    partition by
        rejected.reason,
        rejected.person_id,
        rejected.episode,
        rejected.occasion,
        rejected.date,
        rejected.answers
)
