"""Works out whether the sheets of a workbook are separate services."""

import re
from dataclasses import dataclass
from itertools import combinations

from outcomes.guessing.columns import Column
from outcomes.guessing.proposals import Asker, Option
from outcomes.ingest.fields import SHEET
from outcomes.ingest.identifiers import LEAST_SHARED
from outcomes.settings import Reading
from outcomes.settings.editing import Line

_PERIOD = re.compile(
    r"(?i)(19|20)[0-9]{2}|\bq[1-4]\b|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
    r"(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?(?![a-z])"
)


@dataclass(frozen=True)
class Roster:
    """Records who is on a sheet that names no service, and which instruments the sheet has."""

    person: Column
    instruments: set[str]


def service_lines(rosters: list[Roster], reading: Reading, asker: Asker) -> list[Line]:
    """Asks whether sheets with the same forms and identifiers are separate services."""
    if reading.person_ids == "shared" or "service" in reading.values:
        return []
    service_by_sheet = Line(("values", "service"), SHEET, "each sheet is a service")
    for one, other in combinations(rosters, 2):
        names = [roster.person.sheet.name or "" for roster in (one, other)]
        people = [set(roster.person.cells.drop_nulls()) for roster in (one, other)]
        if not one.instruments & other.instruments or all(map(_PERIOD.search, names)):
            continue
        if reading.person_ids:
            return [service_by_sheet]
        if len(people[0] & people[1]) >= max(LEAST_SHARED, min(map(len, people)) / 2):
            options = [
                Option(
                    "They are services that each number their own clients",
                    [service_by_sheet, Line(("person_ids",), "per_service")],
                ),
                Option("They are the same people", [Line(("person_ids",), "shared")]),
            ]
            question = f"sheets '{names[0]}' and '{names[1]}' have the same identifiers. Why?"
            return asker.lines(question, options)
    return []
