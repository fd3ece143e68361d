"""Columns that are named like a score and are not one: copies, means and flags."""

from collections import defaultdict
from dataclasses import replace

from outcomes.guessing import waves
from outcomes.guessing.columns import Column, is_fixed_within
from outcomes.guessing.matches import Match
from outcomes.guessing.scales import has_longer_recall
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument

_TOP_ANSWER = 4
_LEAST_RANGE = 15
_THIRTY_DAYS = (
    "counts 30 days, not 28. Save `outcomes instruments {0}` as instruments/{0}.yml, with the "
    "range [0, 30]"
)


def without_carried(matches: list[Match], people: list[Column]) -> list[Match]:
    """Drops a `baseline` that is copied onto each row, beside the score of that appointment."""
    repeating = [each for each in people if each.n_different < 0.9 * each.n_filled]
    for own in _by_target(matches).values():
        fixed = [m for m in own if m.wave and any(is_fixed_within(m.column, p) for p in repeating)]
        varying = [match for match in own if match not in fixed]
        if len(varying) == 1 and (fixed or waves.is_latest(varying[0].wave or "")):
            matches = [m for m in matches if m not in own] + [replace(varying[0], wave_at=None)]
    return matches


def _by_target(matches: list[Match]) -> dict[Target, list[Match]]:
    found = defaultdict(list)
    for match in matches:
        found[match.target].append(match)
    return found


def why_too_low(own: list[Match], instrument: Instrument) -> tuple[str, bool]:
    """Says why the values are unlike the scale's, if they are, and whether that is certain."""
    scale = instrument.scale(own[0].target.name)
    if own[0].column.header == scale.loinc:
        return "", False
    low, high = instrument.score_range(scale)
    values = {value for match in own for value in match.column.numbers if low <= value <= high}
    n = sum(match.column.n_filled for match in own)
    if scale.units == "days":
        if high == 28 and any(has_longer_recall(match.column) for match in own):
            return _THIRTY_DAYS.format(instrument.id), True
        # Few days of use are usual, so only a column of nothing but 0 and 1 is in doubt.
        is_flag = values == {0, 1} and sum(m.column.numbers.get(1, 0) for m in own) >= 20
        return ("holds only 0 and 1, like a flag" if is_flag else ""), True
    if high - low < _LEAST_RANGE or len(values) < 2 or max(values) > _TOP_ANSWER:
        return "", False
    if 2 * sum(not value.is_integer() for value in values) > len(values):
        return "looks like a mean of the items", True
    if max(values) == 1 and n >= 8:
        return "holds only 0 and 1, like a flag", True
    if n >= 20:
        return f"never passes {max(values):g}, like a band's code", False
    return "", False
