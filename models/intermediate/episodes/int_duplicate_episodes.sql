with

several as (
    select * from {{ ref('int_episode_dates') }}
    qualify count(*) over (partition by person_id) > 1
),

named_by_forms as (
    select distinct
        person_id,
        episode
    from {{ source('store', 'assessments') }}
    where episode is not null and person_id in (select several.person_id from several)
),

-- Of two records of one course, the one that has got further is kept.
ranked as (
    select
        several.*,
        named_by_forms.episode is not null as has_own_forms,
        row_number() over (
            partition by several.person_id
            order by
                several.treatment_start is null asc, several.has_death desc,
                several.end_date desc nulls last, several.has_ending desc,
                several.referral_date asc nulls last, several.episode asc
        ) as preference
    from several
    left join named_by_forms
        on several.person_id = named_by_forms.person_id and several.episode = named_by_forms.episode
),

pairs as (
    select
        copies.person_id,
        copies.episode,
        kept.episode as duplicate_of,
        kept.preference
    from ranked as copies
    inner join ranked as kept
        on copies.person_id = kept.person_id and copies.preference > kept.preference
    where
        coalesce(lower(copies.service) = lower(kept.service), true)
        and coalesce(copies.problem = kept.problem, true)
        -- No end, and above all no death, may be lost with the copy.
        and (kept.has_death or not copies.has_death)
        and (
            kept.end_date is not null or kept.has_ending
            or (copies.end_date is null and not copies.has_ending)
        )
        -- They start on one day, or share a referral and contradict each other in no other date.
        and coalesce(
            copies.treatment_start = kept.treatment_start,
            copies.referral_date = kept.referral_date
            and coalesce(copies.end_date = kept.end_date, true)
        )
        -- Two that each have forms of their own may well be two courses, unless no date differs.
        and (
            not (copies.has_own_forms and kept.has_own_forms)
            or (
                copies.referral_date is not distinct from kept.referral_date
                and copies.treatment_start is not distinct from kept.treatment_start
                and copies.end_date is not distinct from kept.end_date
            )
        )
)

select
    pairs.person_id,
    pairs.episode,
    arg_min(pairs.duplicate_of, pairs.preference) as duplicate_of
from pairs
left join pairs as further
    on pairs.person_id = further.person_id and pairs.duplicate_of = further.episode
where further.episode is null
group by pairs.person_id, pairs.episode
