"""Finds a sheet's header row, which may lie among titles, headings and Qualtrics's extra rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from outcomes.ingest.cells import number
from outcomes.ingest.sheet import HeaderScore
from outcomes.instruments.definition import name_key

SEARCHED_ROWS = 50
_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']""")


@dataclass(frozen=True)
class Header:
    """Holds a sheet's column names, and a `score` that counts how many of them are understood."""

    names: list[str]
    first_data: int
    """This is the index of the first row of data, from 0, among the rows that were searched."""
    score: int
    descriptions: dict[int, str] = field(default_factory=dict)


def find_header(rows: Sequence[Sequence[str]], score: HeaderScore) -> Header:
    """Finds the header: the row with the most known names, or else with the most filled cells.

    If rows tie, the first is taken.
    """
    rows = [[cell.strip().strip("\ufeff\u200b") for cell in row] for row in rows]
    if not rows:
        return Header([], 0, 0)
    for row_index, row in enumerate(rows[:-1]):
        if list(row[:2]) == ["V1", "V2"] and rows[row_index + 1][:1] == ["ResponseID"]:
            # The legacy Qualtrics layout names its own columns in the second row.
            qualtrics_names = dict(enumerate(rows[row_index + 1][:10]))
            names = [
                qualtrics_names.get(n, name) if name == f"V{n + 1}" else name
                for n, name in enumerate(row)
            ]
            first_data = row_index + 1 + _extra_rows(names, rows[row_index + 1 :])
            return Header(names, first_data, score(names), dict(enumerate(rows[row_index + 1])))
    scores = [0 if any(map(_IMPORT_ID.match, row[:3])) else score(row) for row in rows]
    fullness = [
        0 if found else sum(map(bool, row)) for row, found in zip(rows, scores, strict=True)
    ]
    row_index = max(range(len(rows)), key=lambda n: (scores[n], fullness[n]))
    # Qualtrics's row of question texts may be understood better than the header above it.
    if row_index and _extra_rows(rows[row_index - 1], rows[row_index:]) and scores[row_index - 1]:
        row_index -= 1
    if extra := _extra_rows(rows[row_index], rows[row_index + 1 :]):
        return Header(
            list(rows[row_index]),
            row_index + 1 + extra,
            scores[row_index],
            dict(enumerate(rows[row_index + 1])),
        )
    best = Header(list(rows[row_index]), row_index + 1, scores[row_index])
    # The best row may hold headings that span columns, or may lie under one or two such rows.
    for lowest in range(max(row_index, 1), min(row_index + 3, len(rows))):
        names = list(rows[lowest])
        for upper in reversed(rows[max(lowest - 2, 0) : lowest]):
            names = _under_headings(upper, names, score)
            if (found := score(names)) > best.score:
                best = Header(names, lowest + 1, found)
    return best


def _under_headings(upper: Sequence[str], names: Sequence[str], score: HeaderScore) -> list[str]:
    """Joins names to the headings above them, so that `phq9_1` under `Pre` is `Pre phq9_1`.

    A heading is added only where the name needs it, as when the name is repeated or is unknown
    without it.
    """
    upper = [*upper[: len(names)], *[""] * (len(names) - len(upper))]
    is_spread = any(left and right in ("", left) for left, right in pairwise(upper))
    if not is_spread and any(number(name) is not None for name in names):
        return list(names)
    counts = Counter(names)
    over_repeats = {h for h, name in zip(upper, names, strict=True) if name and counts[name] > 1}
    joined, heading = [], ""
    for cell_above, name in zip(upper, names, strict=True):
        # When a sheet is saved as text, a merged heading is left over its first column only.
        heading = cell_above or heading
        both = f"{heading} {name}".strip()
        if not name or name == cell_above:
            joined.append(cell_above)
        elif counts[name] > 1:
            joined.append(both)
        else:
            gain = score([both]) - score([name])
            joined.append(
                both
                if gain > 0 or (cell_above and cell_above in over_repeats and not gain)
                else name
            )
    return joined


def _extra_rows(names: Sequence[str], below: Sequence[Sequence[str]]) -> int:
    """Counts the rows that Qualtrics adds below a header: question texts, and often import ids."""
    for depth, row in enumerate(below[:2], 1):
        if any(_IMPORT_ID.match(cell) for cell in row):
            return depth
    cells = dict(zip(map(name_key, names), below[0], strict=False)) if below else {}
    date_cells = [cells[key] for key in ("startdate", "enddate", "recordeddate") if key in cells]
    is_wording = len(date_cells) > 1 and all(
        len(c) > 4 and not re.search(r"\d", c) for c in date_cells
    )
    repeats_response_id = name_key(cells.get("responseid", "")) == "responseid"
    return 1 if is_wording or repeats_response_id else 0
