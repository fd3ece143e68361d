"""Finds supplied scores whose headers name a scale, such as opiate_days or TOP physical health."""

import re
from functools import lru_cache

from outcomes.guessing import names, waves
from outcomes.guessing.columns import Column, words_of
from outcomes.guessing.matches import Match, Span
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument, builtin_instruments
from outcomes.instruments.definition import Scale

_RECALL = re.compile(
    r"(?i)(?<![0-9])(28|30)([\W_]?d(ays?)?)?(?![0-9a-z])|(last|past)[\W_]?(4|four)[\W_]?weeks"
)
_FILLERS = {
    *("of", "in", "the", "last", "past", "n", "no", "num", "number", "use", "used", "using"),
    *("total", "score", "rating", "status"),
}


def named_scales(columns: list[Column], instrument: Instrument) -> list[Match]:
    """Finds the columns named for a scale of a user's instrument, or of one that has no items.

    A scale that the user defined needs only its name. A built-in one needs its instrument's name
    too, or for days of use its units, since a column called `alcohol` could be anything.
    """
    is_user_defined = instrument is not builtin_instruments().get(instrument.id)
    if not is_user_defined and instrument.items:
        return []
    matches = []
    for column in columns:
        for scale in instrument.scales:
            is_named, wave = _match_header(column.header, scale, instrument, is_user_defined)
            if is_named and (
                names.holds_scores(column, instrument, scale.name) or has_longer_recall(column)
            ):
                matches.append(Match(column, Target(instrument.id, scale.name, True), wave))
                break
    return matches


def is_scale_header(header: str, instrument: Instrument) -> bool:
    """Returns whether the header names a scale of an instrument that has no items."""
    scales = () if instrument.items else instrument.scales
    return any(_match_header(header, scale, instrument, False)[0] for scale in scales)


def has_longer_recall(column: Column) -> bool:
    """Returns whether a column seems to count 30 days and not 28.

    Either its header says 30, or the daily users pile up at 30 and not at 28.
    """
    count_of = column.numbers
    return "30" in words_of(column.header) or count_of.get(30, 0) > max(1, count_of.get(28, 0))


def _match_header(
    header: str, scale: Scale, instrument: Instrument, is_user_defined: bool
) -> tuple[bool, Span | None]:
    """Returns whether the header names the scale, and the span of any wave that it names too."""
    header, units = header[:200], _stems(scale.units or "")
    has_units = bool(units & _stems(header) or _RECALL.search(header))
    is_marked = (
        is_user_defined
        or (has_units and bool(scale.well_side))
        or names.is_named(header, instrument)
    )
    ignored = units | _FILLERS | names.stems_of(instrument)
    spellings = [_stems(name) - ignored for name in (scale.name, *scale.other_names)]
    # The recall period and the units are removed, or the wave of use_days_6m would be days_6m.
    # They are replaced with spaces, so that the wave's span still fits the original header.
    bare = _RECALL.sub(_blanked, header)
    bare = re.sub(re.escape(scale.units), _blanked, bare, flags=re.I) if scale.units else bare
    wave = waves.split_wave(bare)
    readings: list[tuple[Span | None, str]] = [(None, bare)]
    readings += [(wave, f"{bare[: wave[0]]} {bare[wave[1] :]}")] if wave else []
    for span, text in readings:
        rest = _stems(text) - ignored
        if is_marked and rest and rest in spellings:
            return True, span
    return False, None


def _blanked(found: re.Match[str]) -> str:
    return " " * len(found[0])


@lru_cache(maxsize=4096)
def _stems(text: str) -> frozenset[str]:
    """Returns the text's words in the singular, so that "opiates" matches "opiate"."""
    return frozenset(w if w in _FILLERS else w.removesuffix("s") for w in words_of(text))
