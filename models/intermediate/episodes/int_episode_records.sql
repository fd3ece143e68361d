{#- Exports write these in the column of reasons while an episode is open. #}
{%- set while_open = '^(none|null|n/a|notapplicable|)$|^(not(yet)?(ended|discharged|closed)|still'
    ~ '|open|active|current|ongoing|continuing|inprogress|intreatment|waiting)' %}

with

named as (
    select
        given.*,
        coalesce(given.episode, names.episode) as name,
        case
            when endings.ending is not null then endings.ending
            when regexp_matches({{ reason_key('given.end_reason') }}, '{{ while_open }}')
                then 'not_ended'
            when given.end_reason is not null then 'other'
        end as ending,
        given.is_whole_row and given.has_end_column
        and coalesce(given.referral_date, given.treatment_start) is not null as is_complete
    from {{ ref('int_episode_rows') }} as given
    left join {{ ref('int_episode_names') }} as names
        on given.person_id = names.person_id and given.key_date = names.key_date
    left join {{ ref('int_endings') }} as endings
        on {{ reason_key('given.end_reason') }} = endings.reason_key
),

-- A later complete row stands for the whole of an earlier one, so its blank end reopens an episode.
judged as (
    select
        *,
        is_complete and load_id < max(case when is_complete then load_id end) over (
            partition by person_id, name
        ) as is_replaced
    from named
)

select
    load_id,
    visit,
    person_id,
    name as episode,
    episode is not null as is_named,
    date,
    service,
    referral_date,
    treatment_start,
    sessions,
    problem,
    clinician,
    has_end_column,
    is_whole_row,
    unread,
    case when not is_replaced then end_date end as end_date,
    case when not is_replaced then end_reason end as end_reason,
    case when not is_replaced then ending end as ending
from judged
