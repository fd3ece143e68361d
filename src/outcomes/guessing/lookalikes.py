"""Detects columns that are named like a score and are not one: copies, means and flags."""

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


def without_copied_baselines(matches: list[Match], people: list[Column]) -> list[Match]:
    """Drops a baseline score that is copied onto each row, beside that appointment's own score."""
    repeating = [person for person in people if person.n_distinct < 0.9 * person.n_filled]
    for same_target in _by_target(matches).values():
        fixed = [
            m
            for m in same_target
            if m.wave and any(is_fixed_within(m.column, p) for p in repeating)
        ]
        varying = [match for match in same_target if match not in fixed]
        if len(varying) == 1 and (fixed or waves.is_latest(varying[0].wave or "")):
            matches = [m for m in matches if m not in same_target] + [
                replace(varying[0], wave_span=None)
            ]
    return matches


def _by_target(matches: list[Match]) -> dict[Target, list[Match]]:
    found = defaultdict(list)
    for match in matches:
        found[match.target].append(match)
    return found


def why_not_scores(matches: list[Match], instrument: Instrument) -> tuple[str, bool]:
    """Returns why the values are unlike the scale's scores, and whether that is certain.

    The reason is an empty string if nothing is wrong with them.
    """
    scale = instrument.scale(matches[0].target.name)
    if matches[0].column.header == scale.loinc:
        return "", False
    low, high = instrument.score_range(scale)
    values = {value for match in matches for value in match.column.numbers if low <= value <= high}
    n_filled = sum(match.column.n_filled for match in matches)
    if scale.units == "days":
        if high == 28 and any(has_longer_recall(match.column) for match in matches):
            return _THIRTY_DAYS.format(instrument.id), True
        # Low counts of days are common, so only a column of nothing but 0 and 1 is in doubt.
        is_flag = values == {0, 1} and sum(m.column.numbers.get(1, 0) for m in matches) >= 20
        return ("holds only 0 and 1, like a flag" if is_flag else ""), True
    if high - low < _LEAST_RANGE or len(values) < 2 or max(values) > _TOP_ANSWER:
        return "", False
    if 2 * sum(not value.is_integer() for value in values) > len(values):
        return "looks like a mean of the items", True
    if max(values) == 1 and n_filled >= 8:
        return "holds only 0 and 1, like a flag", True
    if n_filled >= 20:
        return f"never passes {max(values):g}, like a band's code", False
    return "", False
