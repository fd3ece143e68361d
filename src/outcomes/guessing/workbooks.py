"""What the sheets of a workbook are, where several hold answers."""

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
class Roll:
    """Records who answered which forms, on a sheet that names no service."""

    person: Column
    instruments: set[str]


def service_lines(rolls: list[Roll], reading: Reading, asker: Asker) -> list[Line]:
    """Asks whether sheets with the same forms and identifiers are separate services."""
    if reading.person_ids == "shared" or "service" in reading.values:
        return []
    by_sheet = Line(("values", "service"), SHEET, "each sheet is a service")
    for one, other in combinations(rolls, 2):
        names = [each.person.sheet.name or "" for each in (one, other)]
        people = [set(each.person.cells.drop_nulls()) for each in (one, other)]
        if not one.instruments & other.instruments or all(map(_PERIOD.search, names)):
            continue
        if reading.person_ids:
            return [by_sheet]
        if len(people[0] & people[1]) >= max(LEAST_SHARED, min(map(len, people)) / 2):
            options = [
                Option(
                    "They are services that each number their own clients",
                    [by_sheet, Line(("person_ids",), "per_service")],
                ),
                Option("They are the same people", [Line(("person_ids",), "shared")]),
            ]
            question = f"sheets '{names[0]}' and '{names[1]}' have the same identifiers. Why?"
            return asker.lines(question, options)
    return []
