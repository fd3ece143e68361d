"""Works out which item, score or field a header names, and which occasion if it names one."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from outcomes.instruments import Instrument, Item, builtin_instruments
from outcomes.instruments.definition import name_key
from outcomes.settings import Reading
from outcomes.settings.schema import FIELDS

OCCASION = "{occasion}"

# These rank the sources of a name. If a header has two meanings, the one of lower rank wins.
MAPPED = 0
"""The settings give the name, under `item_columns` or `score_columns`."""
USER_DEFINED = 1
"""The name is that of an item in one of the user's own instruments."""
BUILT_IN = 2
"""The name is that of an item in a built-in instrument."""
SCORE = 3
"""The name is a default one for a supplied score, such as `phq9` or `phq9_total`."""


class Target(NamedTuple):
    """A target is what a column holds: an instrument's item, or a supplied score of a scale."""

    instrument: str
    name: str
    is_score: bool = False

    def __str__(self) -> str:
        return f"{self.instrument}.{self.name}" if self.is_score else self.name


class Meaning(NamedTuple):
    """Records what one header stands for: its targets, and its occasion if it names one."""

    key: str
    """The key is the header without its occasion, case, punctuation and zero padding."""
    occasion: str | None = None
    targets: tuple[Target, ...] = ()


class Vocabulary:
    """Looks up headers among the names of items, scores, fields and attributes."""

    def __init__(
        self,
        reading: Reading,
        instruments: Mapping[str, Instrument],
        occasions: Sequence[str],
        other_names: Iterable[str],
    ) -> None:
        """Indexes every known name. `other_names` are the names of the fields and attributes."""
        self._instruments = instruments
        self._occasions = {name_key(label): label for label in occasions if name_key(label)}
        self._targets: dict[str, list[tuple[int, Target]]] = defaultdict(list)
        mapped = [header for headers in reading.columns.values() for header in headers]
        self._other_keys = {name_key(name) for name in (*other_names, *mapped)}
        # Only a field takes a header away from a built-in item. An attribute may well be an item
        # too, such as a question on risk.
        self._field_keys = {name_key(h) for name in FIELDS for h in reading.columns.get(name, ())}
        for header, rank, target in _names(reading, instruments):
            if (key := name_key(header)) and (rank, target) not in self._targets[key]:
                self._targets[key].append((rank, target))
                if rank == MAPPED:
                    mapped.append(header)
        self._ignored = {name_key(header) for header in reading.ignore_columns}
        self._mapped = {name_key(header) for header in mapped}
        self._patterns = {
            name_key(header): tuple(map(name_key, header.split(OCCASION, 1)))
            for header in mapped
            if OCCASION in header
        }

    def knows(self, header: str) -> bool:
        """Returns whether the header is a known name, alone or with an occasion.

        A bare number never counts as one.
        """
        return any(
            not meaning.key.isdigit()
            for meaning in self._possible_meanings(name_key(header[:2000]))
        )

    def ignores(self, header: str) -> bool:
        return name_key(header) in self._ignored

    def is_mapped(self, meaning: Meaning) -> bool:
        """Returns whether the settings name this header, as opposed to its being a default name."""
        return meaning.key in self._mapped

    def meanings(self, headers: Sequence[str], sheet: str | None = None) -> list[Meaning]:
        """Returns the meaning of each header.

        The headers are read together, since `phq9` beside `phq8` and `phq7` is an item and not a
        total. A sheet's name may supply the start of a header: `1` on sheet `phq9` is `phq9_1`.
        """
        keys = [name_key(header) for header in headers]
        on_sheet = [name_key(f"{sheet or ''} {header}") for header in headers]
        present = {*keys, *on_sheet}
        candidates = []
        for key, longer in zip(keys, on_sheet, strict=True):
            whole = longer if key and longer in self._targets else key
            found = (
                possible._replace(targets=self._targets_of(possible.key, whole, present))
                for possible in self._possible_meanings(whole)
            )
            meaning = next(
                (possible for possible in found if possible.targets or self._is_other(possible)),
                None,
            )
            if meaning and whole != key:
                meaning = meaning._replace(key=key)
            if meaning and meaning.targets and key in self._ignored:
                meaning = None
            candidates.append(meaning or Meaning(key))
        with_items = {
            target.instrument
            for meaning in candidates
            if not any(target.is_score for target in meaning.targets)
            for target in meaning.targets
        }
        return [
            meaning._replace(targets=_item_or_score(meaning.targets, with_items))
            for meaning in candidates
        ]

    def may_name_unlisted_occasion(self, header: str) -> bool:
        """Returns whether the header is an item or a score with one or two extra words at one end.

        Those words could be an occasion that the settings do not list.
        """
        words = re.findall(r"[^\W_]+", header[:200])
        rests = (words[1:], words[:-1], words[2:], words[:-2])
        return any(name_key(" ".join(rest)) in self._targets for rest in rests)

    def _is_other(self, meaning: Meaning) -> bool:
        return meaning.key in self._other_keys

    def _possible_meanings(self, key: str) -> Iterator[Meaning]:
        """Yields the possible meanings of a header's key, with the likeliest first.

        The order is: as the settings map it, as it stands, and then with an occasion at one end.
        """
        if key in self._mapped:
            yield Meaning(key)
        for pattern, (before, after) in self._patterns.items():
            middle = _between(key, before, after)
            if middle and (middle in self._occasions or not self._occasions):
                yield Meaning(pattern, self._occasions.get(middle, middle))
        if key in self._targets or key in self._other_keys:
            yield Meaning(key)
        for short in sorted(self._occasions, key=len, reverse=True):
            for rest in (_between(key, "", short), _between(key, short, "")):
                if rest and (rest in self._targets or rest in self._other_keys):
                    yield Meaning(rest, self._occasions[short])

    def _targets_of(self, key: str, header: str, present: set[str]) -> tuple[Target, ...]:
        """Returns the items and scores that a key stands for, given the sheet's other headers."""
        found = [
            (rank, target)
            for rank, target in self._targets.get(key, ())
            if rank == MAPPED or not is_one_of_a_series(header, target.instrument, present)
            if rank != SCORE or key not in self._other_keys
            if rank != BUILT_IN or key not in self._field_keys
        ]
        best = min((rank for rank, _ in found), default=MAPPED)
        chosen = [target for rank, target in found if rank == best]
        if best == MAPPED:
            return tuple(chosen)
        # Lower-ranked meanings in the same family are kept: a short form reads its full form's
        # columns too, and a gate (a question that opens a section) may share a scale's name.
        family = {self._instruments[target.instrument].short_form_of for target in chosen}
        family |= {target.instrument for target in chosen}
        return tuple(target for rank, target in found if target.instrument in family)


def _item_or_score(targets: tuple[Target, ...], with_items: set[str]) -> tuple[Target, ...]:
    """Chooses between item and score, for a header that could be either.

    It is the item if the sheet has other items of that instrument, or if the item has the
    instrument's own name. Otherwise it is the score.
    """
    items = tuple(target for target in targets if not target.is_score)
    scores = tuple(target for target in targets if target.is_score)
    is_only_item = len(items) > 0 and all(
        name_key(item.name) == name_key(item.instrument) for item in items
    )
    if items and (not scores or is_only_item or items[0].instrument in with_items):
        return items
    return scores


def _between(key: str, before: str, after: str) -> str | None:
    """Returns the part of `key` that lies between the prefix `before` and the suffix `after`.

    Returns None if the key lacks either, or if removing one would cut a number in two.
    """
    end = len(key) - len(after)
    if not (key.startswith(before) and key.endswith(after) and len(before) < end):
        return None
    if any(0 < at < len(key) and key[at - 1 : at + 1].isdigit() for at in (len(before), end)):
        return None
    return key[len(before) : end].strip("_")


def is_one_of_a_series(key: str, instrument: str, present: set[str]) -> bool:
    """Returns whether a header only seems to name an instrument, being one of a numbered series.

    Among `gad1_2` to `gad6_2`, the 7 of `gad7_2` numbers a question and names no instrument.
    Likewise `pcl_c` is a cluster of symptoms where it stands between `pcl_b` and `pcl_d`. `present`
    holds the keys of all the sheet's headers.
    """
    if instrument[-1].isalpha():
        neighbours = (instrument[:-1] + chr(ord(instrument[-1]) + step) for step in (-1, 1))
        return instrument in key and all(
            key.replace(instrument, neighbour, 1) in present for neighbour in neighbours
        )
    named = re.fullmatch(r"(\D+)([0-9]{1,2})", name_key(instrument))
    if not named or named[0] not in key:
        return False
    earlier = range(1, int(named[2]))
    siblings = sum(key.replace(named[0], f"{named[1]}{n}", 1) in present for n in earlier)
    return siblings >= min(2, len(earlier)) > 0 and 2 * siblings >= len(earlier)


def _names(
    reading: Reading, instruments: Mapping[str, Instrument]
) -> Iterator[tuple[str, int, Target]]:
    """Yields each name that an item or a score may go by, with its rank and its target."""
    for instrument in instruments.values():
        rank = BUILT_IN if instrument is builtin_instruments().get(instrument.id) else USER_DEFINED
        for number, item in enumerate(instrument.asked, 1):
            target = Target(instrument.id, item.name)
            yield from ((name, rank, target) for name in (item.name, item.loinc) if name)
            yield mapped_header(reading, instruments, instrument, item, number), MAPPED, target
        for scale in instrument.scales:
            target = Target(instrument.id, scale.name, is_score=True)
            if scale.loinc and reading.score_columns.get(str(target), scale.loinc):
                yield scale.loinc, SCORE, target
            if str(target) in reading.score_columns:
                yield reading.score_columns[str(target)] or "", MAPPED, target
                continue
            yield str(target), SCORE, target
            if scale is instrument.whole_scale:
                yield instrument.id, SCORE, target


def mapped_header(
    reading: Reading,
    instruments: Mapping[str, Instrument],
    instrument: Instrument,
    item: Item,
    number: int,
) -> str:
    """Returns the header that `item_columns` gives the item, or an empty string if it gives none.

    `number` counts from 1 among the questions that the instrument asks.
    """
    for owner in filter(None, (instrument.id, instrument.short_form_of)):
        headers = reading.item_columns.get(owner)
        if isinstance(headers, dict):
            return headers.get(item.name, "")
        if headers and item.kind == "item":
            own = re.fullmatch(rf"({re.escape(instrument.id)}|{re.escape(owner)})_(.+)", item.name)
            parent = instruments.get(instrument.short_form_of or "")
            if parent and owner == parent.id and item.name in parent.positions:
                number = parent.positions[item.name] + 1
            return headers.replace("{n}", own[2] if own else str(number))
    return ""
