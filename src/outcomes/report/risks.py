"""The risk answers that need attention, with which a private page opens."""

from collections import defaultdict

from outcomes.report.marts import Marts, Row

RECENT_DAYS = 90
"""An older answer is folded away on the caseload page, unless the person is on the caseload."""

# Each answer lists the services and clinicians who should see it: whoever recorded it, and whoever
# has had the client since or had them last. An answer with an empty list is shown to everybody.
_STANDING = """
with standing as (
    select risk_answers.*, case
        when risk_to < highest_response then highest_response - response
        else response - lowest_response
    end / (highest_response - lowest_response) as severity
    from risk_answers inner join items using (instrument, item)
    where needs_attention
),
episodes_since as (
    select person_id, service, last_service, clinician
    from episodes
    inner join (select person_id, min(date) as first_answered from standing group by 1)
        using (person_id)
    qualify not coalesce(end_date < first_answered, false) or rank() over (
        partition by person_id order by coalesce(last_date, referral_date) desc nulls last
    ) = 1
),
carers as (
    select person_id, service, clinician from standing
    union select person_id, service, clinician from episodes_since
    union select person_id, last_service, clinician from episodes_since
    union select person_id, assessments.service, null
    from assessments inner join standing using (person_id)
    where assessments.date >= standing.date
),
scopes as (
    select
        person_id,
        coalesce(list(distinct service) filter (service is not null), []) as services,
        coalesce(list(distinct clinician) filter (clinician is not null), []) as clinicians
    from carers
    group by person_id
)
select * from standing inner join scopes using (person_id)
order by severity desc, days_since nulls first, person_id, reason
"""


def standing_answers(marts: Marts) -> dict[str, list[Row]]:
    """Returns each person's risk answers that need attention, the most severe and newest first."""
    found = defaultdict(list)
    for row in marts.rows(_STANDING):
        found[row["person_id"]].append(row)
    return dict(found)


def is_old(answers: list[Row]) -> bool:
    """Says whether all of a person's answers are old, and the person is not on the caseload."""
    return all(
        not answer["is_on_caseload"] and (answer["days_since"] or 0) > RECENT_DAYS
        for answer in answers
    )
