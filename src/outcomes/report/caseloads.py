"""The clients on a caseload. They are read once, and then narrowed to a service or a clinician."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from outcomes.analysis.records import NO_SERVICE
from outcomes.report.marts import Marts, Row
from outcomes.report.names import key_of
from outcomes.report.risks import standing_answers

# One form gives several scales, so an instrument is due only if none of them has a score yet.
_REVIEWS_DUE = """
with due as (
    select episode_id, instrument, review, closes_on from reviews group by all
    having bool_and(status = 'due')
)
select person_id, service, last_service, clinician, ended_on, min(review) as review, closes_on,
    list(distinct instrument_name order by instrument_name) as instruments
from due
inner join episodes using (episode_id)
inner join (select distinct instrument, instrument_name from scales where method != 'link')
    using (instrument)
where person_id not in (select person_id from episodes where ending = 'died')
group by all order by closes_on, person_id, review
"""
_OPEN = """
select caseload.*, last_service from caseload inner join episodes using (person_id, episode)
order by not is_not_on_track, days_since desc nulls last, person_id, episode
"""
_UNLISTED = """
select service, last_service, clinician, state, count(*) as n from episodes
where state in ('unknown', 'lapsed') group by all
"""


@dataclass(frozen=True)
class Caseload:
    """This holds the open episodes, risk answers and due reviews that one caseload page shows."""

    episodes: list[Row]
    """These are the open episodes on this caseload."""
    risks: dict[str, list[Row]]
    """These are the risk answers that need attention, by person."""
    reviews_due: list[Row]
    unlisted: list[Row]
    """These rows count the episodes that are neither open nor known to have ended."""
    open_while_at_risk: dict[str, list[Row]]
    """These are the open episodes of each person with a risk answer, at any service."""

    @classmethod
    def read(cls, marts: Marts) -> "Caseload":
        risks, episodes = standing_answers(marts), marts.rows(_OPEN)
        open_while_at_risk: dict[str, list[Row]] = {person: [] for person in risks}
        for row in episodes:
            if row["person_id"] in risks:
                open_while_at_risk[row["person_id"]].append(row)
        reviews_due, unlisted = marts.rows(_REVIEWS_DUE), marts.rows(_UNLISTED)
        return cls(episodes, risks, reviews_due, unlisted, open_while_at_risk)

    @property
    def n_at_risk_anywhere(self) -> int:
        return len(self.open_while_at_risk)

    def at(self, services: Collection[str]) -> "Caseload":
        """Returns the caseload of these services, which are spelt as in the marts."""
        return self._narrowed(lambda name: name in services, "services", services_of)

    def of(self, clinician: str) -> "Caseload":
        key = key_of(clinician)
        return self._narrowed(lambda name: key_of(name) == key, "clinicians", _clinicians_of)

    def _narrowed(
        self, is_wanted: Callable[[str], bool], column: str, names_of: Callable[[Row], set[str]]
    ) -> "Caseload":
        """Keeps the rows that belong to a wanted service or clinician.

        `column` is where a risk answer lists its services or clinicians. An answer that lists none
        is always kept, so that somebody sees it.
        """

        def wanted_among(rows: list[Row]) -> list[Row]:
            return [row for row in rows if any(map(is_wanted, names_of(row)))]

        return replace(
            self,
            episodes=wanted_among(self.episodes),
            risks={
                person: answers
                for person, answers in self.risks.items()
                if not answers[0][column] or any(map(is_wanted, answers[0][column]))
            },
            reviews_due=wanted_among(self.reviews_due),
            unlisted=wanted_among(self.unlisted),
        )

    def by_service(self, services: list[str]) -> dict[str, "Caseload"]:
        """Returns the caseload of each of these services, and of any other with a client at risk.

        The result is the same as calling `at` for each, but takes one pass over the people.
        """
        parts: dict[str, Caseload] = defaultdict(
            lambda: replace(self, episodes=[], risks={}, reviews_due=[], unlisted=[])
        )
        with_risks = {name for answers in self.risks.values() for name in answers[0]["services"]}
        all_services = sorted({*services, *with_risks})
        for person, answers in self.risks.items():
            for name in answers[0]["services"] or all_services:
                parts[name].risks[person] = answers
        for kind in ("episodes", "reviews_due", "unlisted"):
            for row in getattr(self, kind):
                for name in services_of(row):
                    getattr(parts[name], kind).append(row)
        return {name: parts[name] for name in all_services}

    @property
    def persons(self) -> list[str]:
        return sorted(
            {*self.risks, *(row["person_id"] for row in (*self.episodes, *self.reviews_due))}
        )

    @property
    def clinicians(self) -> list[str]:
        """Lists each clinician once, however their name is capitalised."""
        first_answers = [answers[0] for answers in self.risks.values()]
        names = {row["clinician"] for row in (*self.episodes, *self.reviews_due, *first_answers)}
        return list({key_of(name): name for name in sorted(filter(None, names))}.values())

    def n_with(self, alert: str) -> int:
        """Counts the episodes that have this alert, including those that have a more urgent one."""
        if alert == "none":
            return sum(row["alert"] == "none" for row in self.episodes)
        return sum(row[f"is_{alert}"] for row in self.episodes)

    def n_unlisted(self, state: str) -> int:
        return sum(row["n"] for row in self.unlisted if row["state"] == state)


def services_of(row: Row) -> set[str]:
    """Returns the services whose pages show this row.

    A client who has moved is shown at the service credited with the episode, and at the one that
    they attend now.
    """
    return {name for name in (row["service"] or NO_SERVICE, row["last_service"]) if name}


def _clinicians_of(row: Row) -> set[str]:
    return {row["clinician"]} if row["clinician"] else set()
