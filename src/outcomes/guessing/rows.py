"""A sheet with a row for each answer or total, in which one column names what each row holds."""

import re
from dataclasses import dataclass

from outcomes.guessing.answers import as_read, find_answers
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match
from outcomes.guessing.proposals import Asker
from outcomes.ingest import Planner

RESPONSE = re.compile("response|answer|value|score|total|totalscore|result|rating|aval|qsstresn")
"""These are the usual headers of the column that holds each row's answer."""
_LOINC = r"^[0-9]{3,7}-[0-9]$"
_MOST_ITEM_NAMES = 500


@dataclass(frozen=True)
class LongReading:
    item: Column
    response: Column
    measures: list[Column]
    """Each holds the responses on the rows that have one value of `item`, and has that header."""
    matches: list[Match]


def long_reading(
    columns: list[Column], given: dict[str, Column], planner: Planner, asker: Asker
) -> LongReading | None:
    """Tries the sheet as one row for each answer. `given` has the columns that the user named."""
    free = [column for column in columns if column not in given.values()]
    responses = [given["response"]] if "response" in given else []
    responses = responses or [c for c in free if RESPONSE.fullmatch("".join(c.words))]
    texts = [column for column in free if not column.is_numeric]
    for response in responses:
        items = [given["item"]] if "item" in given else [c for c in texts if c is not response]
        coded = [column for column in items if column.share(_LOINC) > 0.5]
        for codes in coded:
            names = [column for column in texts if column not in (codes, response)]
            if reading := _by_codes(codes, names, response, planner, asker):
                return reading
        items.sort(key=lambda column: column in coded)
        for item in (column for column in items if column.n_different <= _MOST_ITEM_NAMES):
            measures = _measures(item, response)
            if matches := _unwaved(measures, planner, asker):
                return LongReading(item, response, measures, matches)
    return None


def _by_codes(
    codes: Column, names: list[Column], response: Column, planner: Planner, asker: Asker
) -> LongReading | None:
    """Reads the rows by their LOINC codes, and a code that we do not know by the name beside it.

    It gives up if no code is known, or if some form's rows have a name and no one code.
    """
    measures = _measures(codes, response)
    matches = [match for match in as_read(measures, planner) if not match.wave]
    if not matches:
        return None
    by_code = {measure.header: measure for measure in measures}
    is_known = (
        codes.sheet.column(codes.place)
        .str.strip_chars()
        .is_in([match.column.header for match in matches])
    )
    others = Column("", response.sheet, response.place, response.rows & ~is_known.fill_null(False))
    for name in (column for column in names if column.n_different <= _MOST_ITEM_NAMES):
        named = [measure for measure in _measures(name, others) if measure.n_filled]
        for match in _unwaved(named, planner, asker):
            own = Column("", codes.sheet, codes.place, match.column.rows)
            if own.n_different != 1 or own.n_filled < len(own.cells):
                return None
            if match.target not in {each.target for each in matches}:
                matches.append(Match(by_code[next(iter(own.counts))], match.target))
    return LongReading(codes, response, measures, matches)


def _measures(item: Column, response: Column) -> list[Column]:
    cells = item.sheet.column(item.place).str.strip_chars()
    return [
        Column(name, response.sheet, response.place, response.rows & cells.eq_missing(name))
        for name in item.counts
    ]


def _unwaved(measures: list[Column], planner: Planner, asker: Asker) -> list[Match]:
    return [match for match in find_answers(measures, planner, asker) if not match.wave]
