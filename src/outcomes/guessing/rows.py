"""Recognises a long sheet: one with a row for each answer, and a column that names its item."""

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
    """Records the item and response columns of a long sheet, and what its rows were matched to."""

    item: Column
    response: Column
    measures: list[Column]
    """There is a column of responses for each value of `item`, with that value as its header."""
    matches: list[Match]


def long_reading(
    columns: list[Column], given: dict[str, Column], planner: Planner, asker: Asker
) -> LongReading | None:
    """Tries to read the sheet as one row for each answer, and returns None if it cannot be.

    `given` holds the columns that are already known to be fields.
    """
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
        for item in (column for column in items if column.n_distinct <= _MOST_ITEM_NAMES):
            measures = _measures(item, response)
            if matches := _matches_without_waves(measures, planner, asker):
                return LongReading(item, response, measures, matches)
    return None


def _by_codes(
    codes: Column, names: list[Column], response: Column, planner: Planner, asker: Asker
) -> LongReading | None:
    """Identifies each row's item by its LOINC code, or by the name beside an unknown code.

    Returns None if no code is known, or if the rows with a known name do not all have one code.
    """
    measures = _measures(codes, response)
    matches = [match for match in as_read(measures, planner) if not match.wave]
    if not matches:
        return None
    by_code = {measure.header: measure for measure in measures}
    is_known = (
        codes.sheet.column(codes.index)
        .str.strip_chars()
        .is_in([match.column.header for match in matches])
    )
    others = Column("", response.sheet, response.index, response.rows & ~is_known.fill_null(False))
    for name in (column for column in names if column.n_distinct <= _MOST_ITEM_NAMES):
        named = [measure for measure in _measures(name, others) if measure.n_filled]
        for match in _matches_without_waves(named, planner, asker):
            codes_of_match = Column("", codes.sheet, codes.index, match.column.rows)
            if codes_of_match.n_distinct != 1 or codes_of_match.n_filled < len(
                codes_of_match.cells
            ):
                return None
            if match.target not in {earlier.target for earlier in matches}:
                matches.append(Match(by_code[next(iter(codes_of_match.counts))], match.target))
    return LongReading(codes, response, measures, matches)


def _measures(item: Column, response: Column) -> list[Column]:
    """Splits the response column into one column for each value of the item column."""
    cells = item.sheet.column(item.index).str.strip_chars()
    return [
        Column(name, response.sheet, response.index, response.rows & cells.eq_missing(name))
        for name in item.counts
    ]


def _matches_without_waves(measures: list[Column], planner: Planner, asker: Asker) -> list[Match]:
    """Matches the measures to items and scores, except those whose names include a wave."""
    return [match for match in find_answers(measures, planner, asker) if not match.wave]
