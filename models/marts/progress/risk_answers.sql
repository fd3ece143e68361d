with

answers as (select * from {{ ref('int_standing_risks') }}),

items as (select * from {{ ref('int_items') }}),

scales as (
    select * from {{ ref('int_scales') }}
    where is_main
),

assessments as (select * from {{ ref('assessments') }}),

{%- for name, table in [('service', 'visits'), ('clinician', 'episodes')] %}

    {{ name }}_on_row as (
        select
            load_id,
            person_id,
            date,
            max({{ name }}) as {{ name }}
        from {{ source('store', table) }}
        where person_id in (select answers.person_id from answers)
        group by load_id, person_id, date
        having min({{ name }}) = max({{ name }})
    ),
{%- endfor %}

persons as (
    select
        person_id,
        last_service,
        clinician,
        has_died,
        died_on,
        bool_or(ending = 'died') over (partition by person_id) as is_death_recorded,
        bool_or(state = 'open') over (partition by person_id) as has_open_episode
    from {{ ref('episodes') }}
    where person_id in (select answers.person_id from answers)
    qualify row_number() over (
        partition by person_id
        order by coalesce(last_date, referral_date) desc nulls last, episode desc
    ) = 1
),

-- An answer that is dated after a death puts the death in doubt.
deaths as (
    select
        persons.person_id,
        persons.has_died and not coalesce(max(answers.date) > persons.died_on, false) as is_certain
    from persons
    inner join answers on persons.person_id = answers.person_id
    where persons.is_death_recorded
    group by persons.person_id, persons.has_died, persons.died_on
)

select
    answers.person_id,
    coalesce(answers.service, service_on_row.service, assessments.service, persons.last_service)
        as service,
    coalesce(answers.clinician, clinician_on_row.clinician, persons.clinician) as clinician,
    answers.date,
    nullif(answers.occasion, '(blank)') as occasion,
    items.instrument,
    items.item,
    answers.response,
    answers.load_id,
    answers.file,
    answers.sheet,
    answers.line,
    answers.is_standing,
    answers.is_standing and coalesce(persons.has_open_episode, false) as is_on_caseload,
    answers.has_doubtful_date,
    date_diff('day', answers.sure_date, clock.as_of) as days_since,
    scales.short_name || ' ' || lower({{ item_name('items.instrument', 'items.item') }})
    || coalesce(' (' || items.label || ')', '')
    || ' was answered ' || {{ plain('answers.response') }}
    || coalesce(
        ' on ' || cast(answers.date as varchar),
        ' at ' || nullif(answers.occasion, '(blank)'),
        ', with no usable date'
    )
    || case when answers.has_doubtful_date then ', a date that looks wrong.' else '.' end
    || coalesce(' Its row was set aside: ' || answers.set_aside_because || '.', '')
    || case when not deaths.is_certain then ' ' || {{ death_in_doubt() }} else '' end as reason,
    answers.is_standing and not coalesce(deaths.is_certain, false) as needs_attention
from answers
cross join {{ ref('int_clock') }} as clock
inner join items on answers.item_id = items.item_id
inner join scales on items.instrument = scales.instrument
left join assessments on answers.assessment_id = assessments.assessment_id
left join persons on answers.person_id = persons.person_id
left join deaths on answers.person_id = deaths.person_id
{%- for name in ['service', 'clinician'] %}
    left join {{ name }}_on_row
        on
            answers.load_id = {{ name }}_on_row.load_id
            and answers.person_id = {{ name }}_on_row.person_id
            and answers.date is not distinct from {{ name }}_on_row.date
{%- endfor %}
