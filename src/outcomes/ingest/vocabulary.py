"""What a header means: a name that we know, and perhaps an occasion beside it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from outcomes.instruments import Instrument, Item, builtin_instruments
from outcomes.instruments.definition import name_key
from outcomes.settings import Reading
from outcomes.settings.schema import FIELDS

OCCASION = "{occasion}"
MAPPED, OWN, BUILT_IN, SCORE = range(4)
"""Where a name comes from. Of two meanings, the earlier here wins."""


class Target(NamedTuple):
    """An item of an instrument, or the supplied score of one of its scales."""

    instrument: str
    name: str
    is_score: bool = False

    def __str__(self) -> str:
        return f"{self.instrument}.{self.name}" if self.is_score else self.name


class Meaning(NamedTuple):
    """`key` is the header's name_key, without its occasion."""

    key: str
    occasion: str | None = None
    targets: tuple[Target, ...] = ()


class Vocabulary:
    def __init__(
        self,
        reading: Reading,
        instruments: Mapping[str, Instrument],
        occasions: Sequence[str],
        other_names: Iterable[str],
    ) -> None:
        """`other_names` are those of the fields and attributes."""
        self._instruments = instruments
        self._occasions = {name_key(label): label for label in occasions if name_key(label)}
        self._targets: dict[str, list[tuple[int, Target]]] = defaultdict(list)
        mapped = [header for headers in reading.columns.values() for header in headers]
        self._others = {name_key(name) for name in (*other_names, *mapped)}
        # An attribute may well be an item too, such as a question on risk.
        self._taken = {name_key(h) for name in FIELDS for h in reading.columns.get(name, ())}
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
        return any(not each.key.isdigit() for each in self._readings(name_key(header[:2000])))

    def ignores(self, header: str) -> bool:
        return name_key(header) in self._ignored

    def is_mapped(self, meaning: Meaning) -> bool:
        """Whether the settings name this header, rather than its being a name that we know."""
        return meaning.key in self._mapped

    def meanings(self, headers: Sequence[str], sheet: str | None = None) -> list[Meaning]:
        """Headers are read together, since `phq9` beside `phq8` and `phq7` is no total.

        A sheet's name may supply the start of a header: `1` on sheet `phq9` is `phq9_1`.
        """
        keys = [name_key(header) for header in headers]
        on_sheet = [name_key(f"{sheet or ''} {header}") for header in headers]
        present = {*keys, *on_sheet}
        candidates = []
        for key, longer in zip(keys, on_sheet, strict=True):
            whole = longer if key and longer in self._targets else key
            found = (
                each._replace(targets=self._targets_of(each.key, whole, present))
                for each in self._readings(whole)
            )
            meaning = next((each for each in found if each.targets or self._is_other(each)), None)
            if meaning and whole != key:
                meaning = meaning._replace(key=key)
            if meaning and meaning.targets and key in self._ignored:
                meaning = None
            candidates.append(meaning or Meaning(key))
        with_items = {
            target.instrument
            for each in candidates
            if not any(target.is_score for target in each.targets)
            for target in each.targets
        }
        return [each._replace(targets=_settled(each.targets, with_items)) for each in candidates]

    def unlisted_wave(self, header: str) -> bool:
        """Whether it is an item or a score, with a word or two that could be an occasion."""
        words = re.findall(r"[^\W_]+", header[:200])
        rests = (words[1:], words[:-1], words[2:], words[:-2])
        return any(name_key(" ".join(rest)) in self._targets for rest in rests)

    def _is_other(self, meaning: Meaning) -> bool:
        return meaning.key in self._others

    def _readings(self, key: str) -> Iterator[Meaning]:
        """The likeliest first: as the settings map it, as it stands, then with an occasion."""
        if key in self._mapped:
            yield Meaning(key)
        for pattern, (before, after) in self._patterns.items():
            middle = _between(key, before, after)
            if middle and (middle in self._occasions or not self._occasions):
                yield Meaning(pattern, self._occasions.get(middle, middle))
        if key in self._targets or key in self._others:
            yield Meaning(key)
        for short in sorted(self._occasions, key=len, reverse=True):
            for rest in (_between(key, "", short), _between(key, short, "")):
                if rest and (rest in self._targets or rest in self._others):
                    yield Meaning(rest, self._occasions[short])

    def _targets_of(self, key: str, header: str, present: set[str]) -> tuple[Target, ...]:
        found = [
            (rank, target)
            for rank, target in self._targets.get(key, ())
            if rank == MAPPED or not is_one_of_a_series(header, target.instrument, present)
            if rank != SCORE or key not in self._others
            if rank != BUILT_IN or key not in self._taken
        ]
        best = min((rank for rank, _ in found), default=MAPPED)
        chosen = [target for rank, target in found if rank == best]
        if best == MAPPED:
            return tuple(chosen)
        # A short form reads its full form's columns too, and a gate may share a scale's name.
        family = {self._instruments[each.instrument].short_form_of for each in chosen}
        family |= {each.instrument for each in chosen}
        return tuple(target for rank, target in found if target.instrument in family)


def _settled(targets: tuple[Target, ...], with_items: set[str]) -> tuple[Target, ...]:
    """A name of both an item and a scale is the item if other items are there, else the score."""
    items = tuple(target for target in targets if not target.is_score)
    scores = tuple(target for target in targets if target.is_score)
    is_only_item = len(items) > 0 and all(
        name_key(item.name) == name_key(item.instrument) for item in items
    )
    if items and (not scores or is_only_item or items[0].instrument in with_items):
        return items
    return scores


def _between(key: str, before: str, after: str) -> str | None:
    """The rest of the key, if it starts and ends so without cutting a number in two."""
    end = len(key) - len(after)
    if not (key.startswith(before) and key.endswith(after) and len(before) < end):
        return None
    if any(0 < at < len(key) and key[at - 1 : at + 1].isdigit() for at in (len(before), end)):
        return None
    return key[len(before) : end].strip("_")


def is_one_of_a_series(key: str, instrument: str, present: set[str]) -> bool:
    """Among `gad1_2` to `gad6_2`, the 7 of `gad7_2` numbers a question and names no instrument.

    Likewise `pcl_c` is a cluster of symptoms where it stands between `pcl_b` and `pcl_d`.
    """
    if instrument[-1].isalpha():
        neighbours = (instrument[:-1] + chr(ord(instrument[-1]) + step) for step in (-1, 1))
        return instrument in key and all(
            key.replace(instrument, each, 1) in present for each in neighbours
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
    for each in instruments.values():
        rank = BUILT_IN if each is builtin_instruments().get(each.id) else OWN
        for number, item in enumerate(each.asked, 1):
            target = Target(each.id, item.name)
            yield from ((name, rank, target) for name in (item.name, item.loinc) if name)
            yield mapped_header(reading, instruments, each, item, number), MAPPED, target
        for scale in each.scales:
            target = Target(each.id, scale.name, is_score=True)
            if scale.loinc and reading.score_columns.get(str(target), scale.loinc):
                yield scale.loinc, SCORE, target
            if str(target) in reading.score_columns:
                yield reading.score_columns[str(target)] or "", MAPPED, target
                continue
            yield str(target), SCORE, target
            if scale is each.whole_scale:
                yield each.id, SCORE, target


def mapped_header(
    reading: Reading,
    instruments: Mapping[str, Instrument],
    instrument: Instrument,
    item: Item,
    number: int,
) -> str:
    """What `item_columns` calls the item, or nothing. `number` is its place among those asked."""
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
