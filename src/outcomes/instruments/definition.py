"""An instrument with every default filled in."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from outcomes.documents import digest


@lru_cache(maxsize=20_000)
def name_key(name: str) -> str:
    """Returns a name without its case, punctuation and zero padding, for matching headers."""
    key = ""
    for run in re.findall(r"[0-9]+|[^\W0-9_]+", name.casefold()):
        if run[0] in "0123456789":
            key += ("_" if key[-1:].isdigit() else "") + (run.lstrip("0") or "0")
        else:
            key += run
    return key


def plain(number: float) -> int | float:
    """Returns a whole number as an int, so that 3.0 is shown as 3."""
    return int(number) if float(number).is_integer() else number


@dataclass(frozen=True)
class Choice:
    """`points` is what this response scores once any reversal is done."""

    response: float
    points: float
    label: str | None = None
    loinc: str | None = None
    other_labels: tuple[str, ...] = ()


PRESENT_OR_NOT = (Choice(0.0, 0.0), Choice(1.0, 1.0))
YES_OR_NO = (Choice(0.0, 0.0, "No"), Choice(1.0, 1.0, "Yes"))


@dataclass(frozen=True)
class Item:
    """`kind` is item, gate or derived. A derived item is 1 when all it `needs` reach their mark."""

    name: str
    kind: str
    choices: tuple[Choice, ...]
    is_reversed: bool = False
    label: str | None = None
    loinc: str | None = None
    needs: tuple[tuple[str, float], ...] = ()
    key_words: tuple[str, ...] = ()
    """Each entry is a few words that identify this question if a header has them all."""
    risk_from: float | None = None
    risk_to: float | None = None
    """A response from `risk_from` to `risk_to`, as given on the form, raises an alert."""
    same_as: str | None = None
    """This names the item of a longer form that asks the same question."""

    @property
    def question(self) -> str:
        """Returns the name that this item shares with the same question on other forms."""
        return self.same_as or self.name

    @cached_property
    def points(self) -> tuple[float, ...]:
        """Returns the points of each category, lowest first."""
        return tuple(sorted({choice.points for choice in self.choices}))

    def mirrored(self, response: float) -> float:
        return self.choices[0].response + self.choices[-1].response - response


@dataclass(frozen=True)
class Skip:
    """This rule skips `items` when the answers in `when` are given.

    `fill` is the points for a blank item. None makes the items not applicable.
    """

    when: tuple[tuple[str, float], ...]
    items: tuple[str, ...]
    fill: float | None


@dataclass(frozen=True)
class Criterion:
    items: tuple[str, ...]
    at_least: float
    needed: int


@dataclass(frozen=True)
class Scale:
    """`members` are items, or other scales for `mean_of_scales`. A `supplied` one has none."""

    name: str
    method: str
    members: tuple[str, ...]
    min_answered: float = 1.0
    bands: tuple[tuple[str, float], ...] = ()
    cutoff: float | None = None
    reliable_change: float | None = None
    model: str | None = None
    criteria: tuple[Criterion, ...] = ()
    invalid_if_all: tuple[float, ...] = ()
    range: tuple[float, float] | None = None
    reliability: float | None = None
    sd: float | None = None
    multiplier: float = 1.0
    table: tuple[tuple[float, float], ...] = ()
    """This pairs each raw score with the score that it converts to. Both rise."""
    unless: str | None = None
    """This names another scale of criteria which, when met, rules this one out."""
    higher_is: str | None = None
    """This is set only where the scale's direction differs from the instrument's."""
    note: str | None = None
    cutoffs: tuple[tuple[str, str, float], ...] = ()
    """Each entry is an attribute, one of its values, and the cutoff for those people."""
    units: str | None = None
    well_side: str | None = None
    """Pages use these two words in place of "points" and "recovered"."""
    other_names: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    """These members are not for everyone. A blank one is left out, and is not prorated."""
    loinc: str | None = None

    @property
    def adds_items(self) -> bool:
        return self.method in ("sum", "mean", "percent_of_max")


@dataclass(frozen=True)
class Instrument:
    id: str
    name: str
    higher_is: str
    items: tuple[Item, ...]
    skips: tuple[Skip, ...]
    scales: tuple[Scale, ...]
    source: str | None = None
    short_form_of: str | None = None
    other_names: tuple[str, ...] = ()
    unscored_questions: int = 0
    """This many questions follow the items on the form, and are not scored."""

    def __hash__(self) -> int:
        """Hashing every item would be slow, and an id seldom has two definitions."""
        return hash(self.id)

    @cached_property
    def numbered(self) -> tuple[Item, ...]:
        """Returns the items that the form numbers, which leaves out gates and derived items."""
        return tuple(item for item in self.items if item.kind == "item")

    @cached_property
    def questions(self) -> tuple[str, ...]:
        return tuple(item.question for item in self.numbered)

    @cached_property
    def positions(self) -> dict[str, int]:
        """Maps each item's name to its index in `items`."""
        return {item.name: place for place, item in enumerate(self.items)}

    @property
    def asked(self) -> tuple[Item, ...]:
        """Returns the items that a file can hold, which is all but the derived ones."""
        return tuple(item for item in self.items if item.kind != "derived")

    @cached_property
    def main_scale(self) -> Scale:
        """Returns the scale that stands for the instrument.

        That is a mean of the other scales if there is one, or else the scale with the most items.
        """
        return max(
            self.scales,
            key=lambda scale: (
                scale.method == "mean_of_scales",
                scale.adds_items,
                len(scale.members),
                scale.range is not None and scale.name == "total",
            ),
        )

    @cached_property
    def whole_scale(self) -> Scale | None:
        """Returns the scale that the instrument's bare name means, or None if all are subscales."""
        main = self.main_scale
        covers = all(
            set(each.members) <= set(main.members) for each in self.scales if each.adds_items
        )
        is_whole = main.name == "total" or main.method == "mean_of_scales" or len(self.scales) == 1
        return main if is_whole or (covers and main.members) else None

    def direction(self, scale: Scale) -> str:
        """Says whether a higher score on the scale is "better" or "worse"."""
        return scale.higher_is or self.higher_is

    def item(self, name: str) -> Item:
        return self.items[self.positions[name]]

    def scale(self, name: str) -> Scale:
        return next(scale for scale in self.scales if scale.name == name)

    def score_range(self, scale: Scale) -> tuple[float, float]:
        if scale.range:
            return scale.range
        if scale.method == "criteria":
            return 0.0, 1.0
        if scale.method == "mean_of_scales":
            ranges = [self.score_range(self.scale(name)) for name in scale.members]
            return min(low for low, _ in ranges), max(high for _, high in ranges)
        if scale.table:
            return scale.table[0][1], scale.table[-1][1]
        return self.raw_range(scale)

    def raw_range(self, scale: Scale) -> tuple[float, float]:
        """Returns the range of a scale that adds items, before any table converts its score."""
        low, high = (sum(self.item(name).points[end] for name in scale.members) for end in (0, -1))
        per_point = self.score_per_point(scale)
        return round(low * per_point, 9), round(high * per_point, 9)

    def score_per_point(self, scale: Scale) -> float:
        """Returns what one point adds to a complete assessment's score, before any conversion."""
        if scale.method == "percent_of_max":
            return (
                100 * scale.multiplier / sum(self.item(name).points[-1] for name in scale.members)
            )
        return scale.multiplier / (len(scale.members) if scale.method == "mean" else 1)

    def scoring_key(self, scale: Scale) -> str:
        """Returns a fingerprint of everything that turns the scale's answers into points."""
        if scale.range:
            return digest(scale.range)
        if scale.method == "mean_of_scales":
            return digest(sorted(self.scoring_key(self.scale(name)) for name in scale.members))
        return digest([self._item_key(name) for name in sorted(scale.members)])

    def _item_key(self, name: str) -> list[object]:
        item = self.item(name)
        return [
            name,
            item.is_reversed,
            [(choice.response, choice.points) for choice in item.choices],
            [(self._item_key(source), least) for source, least in sorted(item.needs)],
            sorted(
                str((sorted(skip.when), skip.fill)) for skip in self.skips if name in skip.items
            ),
        ]
