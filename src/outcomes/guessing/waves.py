"""Recognises the labels of waves (occasions), such as pre, T2 and month 6, and orders them."""

import re
from functools import lru_cache

from outcomes.instruments.definition import name_key

_LATEST = "current|latest|mostrecent|recent"
_STAGES = (
    "screen|screening",
    "baseline|base|bl|pre|pretest|pretreatment|pretx|intake|initial|admission|entry|start|before"
    "|first|enrolment|enrollment|assessment",
    "",
    "mid|midpoint|midtreatment|interim|during|review",
    "post|posttest|posttreatment|posttx|end|endpoint|endline|endoftreatment|eot|discharge|exit"
    f"|after|final|last|{_LATEST}",
    "followup|fu|fup",
)
"""These patterns name the stages of care, in order.

The empty one is the stage for labels that are only a number and its unit, such as T2.
"""
_NUMBERED_STAGE = _STAGES.index("")
_DAYS = {"days?|d": 1, "weeks?|wks?": 7, "months?|mos?|mths?|m": 30.4, "years?|yrs?|y": 365}
COUNTERS = "t|tp|time|timepoint|w|wave|v|visit|s|session|assessment|round|phase|occasion"
UNITS = "|".join(_DAYS)
_NUMBER_AND_UNIT = re.compile(
    rf"(?P<unit>{UNITS}|{COUNTERS})?(?P<n>[0-9]{{1,3}})(?P<after>{UNITS}|w)?",
)


@lru_cache(maxsize=4096)
def sort_key(label: str) -> tuple[int, float, str] | None:
    """Returns a key that orders a wave's label, or None if the label is not that of a wave.

    The key holds the stage of care, the number within that stage, and the number's unit. Weeks,
    months and years are converted to days.
    """
    key = name_key(re.sub(r"_arm_[0-9]+$", "", label))
    for stage, names in enumerate(_STAGES):
        if names and re.fullmatch(names, key):
            return stage, 0, ""
        found = re.fullmatch(rf"(?:{names})(.+)|(.+?)(?:{names})", key)
        if part := found and _NUMBER_AND_UNIT.fullmatch(found[1] or found[2]):
            # After a number, as in 6w, a w means weeks. Before one, as in w2, it means a wave.
            unit_after = "wk" if part["after"] == "w" else part["after"]
            unit = part["unit"] or unit_after or ""
            if found and found[2] and not unit and names:
                # In phq_2_pre, the 2 numbers an item and is not part of the wave's label.
                return None
            days = [n for pattern, n in _DAYS.items() if re.fullmatch(pattern, unit)]
            stage = _NUMBERED_STAGE if key.startswith("assessment") else stage
            if days:
                return stage, int(part["n"]) * days[0], "days"
            return stage, int(part["n"]), unit
    return None


def is_named_wave(label: str) -> bool:
    """Returns whether a label surely names a wave. A bare number could be anything."""
    return sort_key(label) is not None and not name_key(label).isdigit()


def is_baseline(label: str) -> bool:
    """Returns whether a label names a screening, a baseline, or a wave with the number 0."""
    key = sort_key(label)
    return key is not None and key[:2] <= (_NUMBERED_STAGE, 0)


def is_latest(label: str) -> bool:
    return bool(re.fullmatch(_LATEST, name_key(label)))


def in_order(labels: list[str]) -> list[str] | None:
    """Sorts the labels, or returns None if their order is unclear, as for post and month 3."""
    keys = {label: key for label in labels if (key := sort_key(label))}
    stages = {stage for stage, _, _ in keys.values()}
    units = {(stage, unit) for stage, n, unit in keys.values() if n}
    if len({key[:2] for key in keys.values()}) < len(labels):
        return None
    if len(units) > len({stage for stage, _ in units}):
        return None
    if _NUMBERED_STAGE in stages and stages & {_NUMBERED_STAGE + 1, _NUMBERED_STAGE + 2}:
        return None
    return sorted(labels, key=keys.__getitem__)


@lru_cache(maxsize=4096)
def split_wave(header: str) -> tuple[int, int] | None:
    """Finds a named wave at the start or the end of a header, and returns its span."""
    words = list(re.finditer(r"[0-9]+|[A-Z]+(?![a-z])|[A-Z]?[^\W0-9_A-Z]+", header[:2000]))
    for n in range(min(4, len(words) - 1), 0, -1):
        for part in (words[-n:], words[:n]):
            if is_named_wave(header[part[0].start() : part[-1].end()]):
                return part[0].start(), part[-1].end()
    return None
