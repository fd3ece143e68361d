"""Labels of occasions, such as pre, T2 and month 6, and their order."""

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
_NUMBERED = _STAGES.index("")
_DAYS = {"days?|d": 1, "weeks?|wks?": 7, "months?|mos?|mths?|m": 30.4, "years?|yrs?|y": 365}
COUNTERS = "t|tp|time|timepoint|w|wave|v|visit|s|session|assessment|round|phase|occasion"
UNITS = "|".join(_DAYS)
_PART = re.compile(
    rf"(?P<unit>{UNITS}|{COUNTERS})?(?P<n>[0-9]{{1,3}})(?P<after>{UNITS}|w)?",
)


@lru_cache(maxsize=4096)
def place_of(label: str) -> tuple[int, float, str] | None:
    """Returns a wave's stage, its number in that stage, and what the number counts, or None."""
    key = name_key(re.sub(r"_arm_[0-9]+$", "", label))
    for stage, names in enumerate(_STAGES):
        if names and re.fullmatch(names, key):
            return stage, 0, ""
        found = re.fullmatch(rf"(?:{names})(.+)|(.+?)(?:{names})", key)
        if part := found and _PART.fullmatch(found[1] or found[2]):
            # After a number, as in 6w, a w means weeks. Before one, as in w2, it means a wave.
            unit_after = "wk" if part["after"] == "w" else part["after"]
            unit = part["unit"] or unit_after or ""
            if found and found[2] and not unit and names:
                # In phq_2_pre, the number counts items.
                return None
            days = [n for pattern, n in _DAYS.items() if re.fullmatch(pattern, unit)]
            stage = _NUMBERED if key.startswith("assessment") else stage
            if days:
                return stage, int(part["n"]) * days[0], "days"
            return stage, int(part["n"]), unit
    return None


def is_named_wave(label: str) -> bool:
    """Whether a label surely names a wave. A bare number could be anything."""
    return place_of(label) is not None and not name_key(label).isdigit()


def is_baseline(label: str) -> bool:
    place = place_of(label)
    return place is not None and place[:2] <= (_NUMBERED, 0)


def is_latest(label: str) -> bool:
    return bool(re.fullmatch(_LATEST, name_key(label)))


def in_order(labels: list[str]) -> list[str] | None:
    """Sorts the labels, or returns None where they do not settle it, as for post and month 3."""
    places = {label: place for label in labels if (place := place_of(label))}
    stages = {stage for stage, _, _ in places.values()}
    units = {(stage, unit) for stage, n, unit in places.values() if n}
    if len({place[:2] for place in places.values()}) < len(labels):
        return None
    if len(units) > len({stage for stage, _ in units}):
        return None
    if _NUMBERED in stages and stages & {_NUMBERED + 1, _NUMBERED + 2}:
        return None
    return sorted(labels, key=places.__getitem__)


@lru_cache(maxsize=4096)
def split_wave(header: str) -> tuple[int, int] | None:
    """Finds a named wave at the start or the end of a header, and returns its span."""
    words = list(re.finditer(r"[0-9]+|[A-Z]+(?![a-z])|[A-Z]?[^\W0-9_A-Z]+", header[:2000]))
    for n in range(min(4, len(words) - 1), 0, -1):
        for part in (words[-n:], words[:n]):
            if is_named_wave(header[part[0].start() : part[-1].end()]):
                return part[0].start(), part[-1].end()
    return None
