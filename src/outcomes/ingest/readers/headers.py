"""Finding the header among a sheet's first rows, among titles, headings and Qualtrics's extras."""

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
    """`first_data` counts from 0 among the rows that were searched."""

    names: list[str]
    first_data: int
    score: int
    descriptions: dict[int, str] = field(default_factory=dict)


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
            first_data = at + 1 + _extra_rows(names, rows[at + 1 :])
            return Header(names, first_data, score(names), dict(enumerate(rows[at + 1])))
    scores = [0 if any(map(_IMPORT_ID.match, row[:3])) else score(row) for row in rows]
    fullness = [
        0 if found else sum(map(bool, row)) for row, found in zip(rows, scores, strict=True)
    ]
    at = max(range(len(rows)), key=lambda n: (scores[n], fullness[n]))
    # Qualtrics's row of question texts may be understood better than the header above it.
    if at and _extra_rows(rows[at - 1], rows[at:]) and scores[at - 1]:
        at -= 1
    if extra := _extra_rows(rows[at], rows[at + 1 :]):
        return Header(list(rows[at]), at + 1 + extra, scores[at], dict(enumerate(rows[at + 1])))
    best = Header(list(rows[at]), at + 1, scores[at])
    # The row that is best understood may be a row of headings, or lie under one or two.
    for lowest in range(max(at, 1), min(at + 3, len(rows))):
        names = list(rows[lowest])
        for upper in reversed(rows[max(lowest - 2, 0) : lowest]):
            names = _under_headings(upper, names, score)
            if (found := score(names)) > best.score:
                best = Header(names, lowest + 1, found)
    return best


def _under_headings(upper: Sequence[str], names: Sequence[str], score: HeaderScore) -> list[str]:
    """`Pre` over `phq9_1` is `Pre phq9_1`. A heading is used where a name needs it."""
    upper = [*upper[: len(names)], *[""] * (len(names) - len(upper))]
    is_spread = any(left and right in ("", left) for left, right in pairwise(upper))
    if not is_spread and any(number(name) is not None for name in names):
        return list(names)
    counts = Counter(names)
    over_repeats = {h for h, name in zip(upper, names, strict=True) if name and counts[name] > 1}
    joined, heading = [], ""
    for own, name in zip(upper, names, strict=True):
        # Saved as text, a merged heading stands over its first column alone.
        heading = own or heading
        both = f"{heading} {name}".strip()
        if not name or name == own:
            joined.append(own)
        elif counts[name] > 1:
            joined.append(both)
        else:
            gain = score([both]) - score([name])
            joined.append(both if gain > 0 or (own and own in over_repeats and not gain) else name)
    return joined


def _extra_rows(names: Sequence[str], below: Sequence[Sequence[str]]) -> int:
    """Qualtrics adds the question texts, and often a row of import ids."""
    for depth, row in enumerate(below[:2], 1):
        if any(_IMPORT_ID.match(cell) for cell in row):
            return depth
    cells = dict(zip(map(name_key, names), below[0], strict=False)) if below else {}
    own = [cells[key] for key in ("startdate", "enddate", "recordeddate") if key in cells]
    is_wording = len(own) > 1 and all(len(c) > 4 and not re.search(r"\d", c) for c in own)
    repeats_response_id = name_key(cells.get("responseid", "")) == "responseid"
    return 1 if is_wording or repeats_response_id else 0
