with

recorded as (
    select
        person_id,
        coalesce(treatment_start, referral_date) as began_on,
        -- A mistyped year must not put all of a person's scores after their death.
        case when doubt is null or doubt = 'shares_an_assessment' then end_date end as died_on
    from {{ ref('int_episode_details') }}
    where ending = 'died'
)

-- Where records differ, the latest is believed.
select
    person_id,
    max(coalesce(died_on, began_on)) as last_alive_on,
    case when max(died_on) = max(coalesce(died_on, began_on)) then max(died_on) end as died_on
from recorded
group by person_id
