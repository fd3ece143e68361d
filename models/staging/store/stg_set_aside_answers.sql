-- The answers of a row that was set aside are stored as JSON, as in {"phq9_9": 3}. In a row that
-- holds several occasions, a key starts with its occasion: {"post phq9_9": 3}.
{%- set pair = '"([^"]* )?([^" ]+)": (-?[0-9][0-9.]*)' %}

with

rejected as (
    select * from {{ source('store', 'rejected') }}
    where
        retracts is null
        and not regexp_matches(lower(person_id), '^((grand |sub)?totals?|mean|average):?$')
),

pairs as (
    select
        *,
        unnest(regexp_extract_all(answers, '{{ pair }}', 0)) as pair
    from rejected
),

parsed as (
    select
        *,
        nullif(trim(regexp_extract(pair, '{{ pair }}', 1)), '') as own_occasion
    from pairs
)

select
    load_id,
    sheet,
    line,
    person_id,
    episode,
    service,
    clinician,
    reason,
    regexp_extract(pair, '{{ pair }}', 2) as item,
    cast(regexp_extract(pair, '{{ pair }}', 3) as double) as response,
    coalesce(own_occasion, occasion) as occasion,
    -- The row keeps only the date of its first occasion.
    case when coalesce(own_occasion = occasion, true) then date end as date
from parsed
