with

deaths as (
    select * from {{ ref('int_episode_details') }}
    where ending = 'died'
),

recorded as (
    select
        deaths.person_id,
        greatest(
            max(coalesce(deaths.treatment_start, deaths.referral_date)), max(assessments.date)
        ) as last_active_on,
        -- A mistyped year must not put all of a person's scores after their death.
        max(case
            when deaths.doubt is null or deaths.doubt = 'shares_an_assessment' then deaths.end_date
        end) as died_on
    from deaths
    left join {{ ref('int_assessment_placements') }} as assessments
        on deaths.person_id = assessments.person_id and deaths.episode = assessments.placed_in
    group by deaths.person_id, deaths.episode
)

-- Where records differ, the latest is believed.
select
    person_id,
    max(coalesce(died_on, last_active_on)) as last_alive_on,
    case when max(died_on) = max(coalesce(died_on, last_active_on)) then max(died_on) end as died_on
from recorded
group by person_id
