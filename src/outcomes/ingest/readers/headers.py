"""Finding the header among a sheet's first rows, under any title and above Qualtrics's extras."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from outcomes.ingest.sheet import HeaderScore
from outcomes.instruments.definition import name_key

SEARCHED_ROWS = 50
_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']""")


@dataclass(frozen=True)
class Header:
    """`first_data` counts from 0 among the rows that were searched."""

    names: list[str]
    first_data: int
    score: int


def find_header(rows: Sequence[Sequence[str]], score: HeaderScore) -> Header:
    """The first row that is best understood; failing that, the first of the fullest."""
    rows = [[cell.strip().strip("\ufeff\u200b") for cell in row] for row in rows]
    if not rows:
        return Header([], 0, 0)
    for at, row in enumerate(rows[:-1]):
        if list(row[:2]) == ["V1", "V2"] and rows[at + 1][:1] == ["ResponseID"]:
            # The legacy Qualtrics layout names its own columns in the second row.
            own = dict(enumerate(rows[at + 1][:10]))
            names = [
                own.get(n, name) if name == f"V{n + 1}" else name for n, name in enumerate(row)
            ]
            return Header(names, at + 1 + _extra_rows(names, rows[at + 1 :]), score(names))
    scores = [score(row) for row in rows]
    at = max(range(len(rows)), key=lambda n: (scores[n], sum(map(bool, rows[n])) * (not scores[n])))
    # Qualtrics's row of question texts may be understood better than the header above it.
    if at and _extra_rows(rows[at - 1], rows[at:]) and scores[at - 1]:
        at -= 1
    return Header(list(rows[at]), at + 1 + _extra_rows(rows[at], rows[at + 1 :]), scores[at])


def _extra_rows(names: Sequence[str], below: Sequence[Sequence[str]]) -> int:
    """Qualtrics adds the question texts, and often a row of import ids."""
    for depth, row in enumerate(below[:2], 1):
        if any(_IMPORT_ID.match(cell) for cell in row):
            return depth
    cells = dict(zip(map(name_key, names), below[0], strict=False)) if below else {}
    own = [cells[key] for key in ("startdate", "enddate", "recordeddate") if key in cells]
    is_wording = len(own) > 1 and all(len(c) > 4 and not re.search(r"\d", c) for c in own)
    return int(is_wording or name_key(cells.get("responseid", "")) == "responseid")
