"""Putting the occasions in order: by the settings, as numbers, or by their dates."""

from collections import Counter
from dataclasses import dataclass

import polars as pl

from outcomes.ingest.cells import folded, number
from outcomes.ingest.fields import BLANK_OCCASION
from outcomes.ingest.labels import listed_as
from outcomes.store.loads import Store

_TYPO_SHARE = 0.05
"""Labels that together have less than this share of the assessments are taken for typos."""


@dataclass(frozen=True)
class Occasions:
    """`labels` maps each stored label to its occasion, which may be missing from `ordered`."""

    ordered: list[str]
    labels: dict[str, str]
    problem: str | None = None
    """This message says why some labels have no place in the order, and what to do."""

    @property
    def baseline(self) -> str:
        return self.ordered[0] if self.ordered else "baseline"

    def rows(self) -> list[tuple[str, str, int | None, int]]:
        """Lists each label with its occasion, that occasion's number, and its place among all."""
        every = list(dict.fromkeys([*self.ordered, *sorted(self.labels.values())]))
        places = {occasion: place for place, occasion in enumerate(every, 1)}
        return [
            (label, name, places[name] if places[name] <= len(self.ordered) else None, places[name])
            for label, name in self.labels.items()
        ]


def occasions_of(store: Store, listed: list[str]) -> Occasions:
    def labels_in(table: str) -> list[str]:
        return sorted(
            store.scan(table).select("occasion").drop_nulls().unique().collect()["occasion"]
        )

    stored = labels_in("visits")
    if listed:
        return Occasions(listed, {label: listed_as(label, listed) for label in stored})
    spellings: dict[str, str] = {}
    labels = {label: spellings.setdefault(folded(label), label) for label in stored}
    counts: Counter[str] = Counter()
    for label, n in store.scan("assessments").group_by("occasion").len().collect().rows():
        if label is not None and labels[label] != BLANK_OCCASION:
            counts[labels[label]] += n
    used = sorted(counts)
    numbers = sorted(
        (name for name in used if number(name) is not None), key=lambda name: number(name) or 0
    )
    if len(used) < 2 or len(numbers) == len(used):
        return Occasions(numbers or used, labels)

    def is_nearly_all(names: list[str]) -> bool:
        return sum(counts[name] for name in names) > (1 - _TYPO_SHARE) * counts.total()

    # Dates could give a typo such as 2b a place among the numbers, even the first.
    if not (len(numbers) > 1 and is_nearly_all(numbers)) and (
        ordered := _by_dates(store, labels, used)
    ):
        return Occasions(ordered, labels)
    ordered, commonest = (
        numbers if len(numbers) > 1 else [],
        [name for name, _ in counts.most_common()],
    )
    while not ordered and is_nearly_all(commonest := commonest[:-1]):
        ordered = commonest if len(commonest) == 1 else _by_dates(store, labels, commonest)
    return Occasions(
        ordered, labels, _problem(store, labels, [n for n in used if n not in ordered], ordered)
    )


def _problem(store: Store, labels: dict[str, str], unplaced: list[str], ordered: list[str]) -> str:
    spellings = [label for label, name in labels.items() if name in unplaced]
    rows = store.scan("assessments").filter(pl.col("occasion").is_in(spellings))
    load_id, line = rows.select("load_id", "line").sort("load_id", "line").head(1).collect().row(0)
    load = next(each for each in store.loads() if each.load_id == load_id)
    among = f" among {', '.join(ordered[:12])}" if ordered else ""
    mend = (
        "correct the export"
        if load.series
        else f"run `outcomes withdraw {load_id}` and bring the corrected file"
    )
    return (
        f"{load.file}, line {line}: nothing gives the order of the occasions "
        f"{', '.join(unplaced[:12])}{among}, so they are scored, but left out of change. List all "
        "the occasions in outcomes.yml, baseline first, as in `occasions: [pre, post]`. If a label "
        f"is a slip, {mend}."
    )


def _by_dates(store: Store, labels: dict[str, str], used: list[str]) -> list[str]:
    """Orders labels by which comes first within a person, since people enrol at different times.

    The list is empty if the dates give no order.
    """
    episode = ["person_id", "episode"]
    dates = (
        store.scan("assessments")
        .select(*episode, "date", pl.col("occasion").replace_strict(labels, default=None))
        .filter(pl.col("occasion").is_in(used), pl.col("date").is_not_null())
        .group_by(*episode, "occasion")
        .agg(pl.col("date").min().cast(pl.Int64))
        .collect()
    )
    votes = (
        dates.join(dates, episode, nulls_equal=True, suffix="_other")
        .group_by("occasion", "occasion_other")
        .agg(lead=(pl.col("date_other") - pl.col("date")).sign().sum())
    )
    lead = {(one, other): n for one, other, n in votes.rows()}
    typical = dict(dates.group_by("occasion").agg(pl.col("date").median()).rows())

    def comes_before(one: str, other: str) -> bool:
        return lead.get((one, other), typical[other] - typical[one]) > 0

    if set(typical) == set(used):
        earlier = {name: sum(comes_before(other, name) for other in used) for name in used}
        if sorted(earlier.values()) == list(range(len(used))):
            return sorted(used, key=earlier.__getitem__)
    return []
