"""Whether linked instruments give the same people the same theta."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np
import polars as pl

from outcomes.analysis.records import Row, attempt, estimated
from outcomes.analysis.sample import Answered, Sample
from outcomes.analysis.targets import COMBINED
from outcomes.analysis.versions import Version
from outcomes.psychometrics.agreement import equity, mean_difference, weighted_kappa
from outcomes.psychometrics.arrays import Floats, Integers
from outcomes.psychometrics.classical import correlation

_BIN = 0.5


def agreement(version: Version, sample: Sample) -> Iterator[Row]:
    """For all occasions together, and for each labelled one."""
    target = version.target
    if target.kind != "link":
        return
    sittings = sample.sittings(target)
    labels = sittings.rows.filter(~pl.col("is_placed_by_date"))["occasion"].unique().sort()
    for occasion in (None, *labels):
        own = sittings if occasion is None else sittings.where(pl.col("occasion") == occasion)
        thetas = {
            name: version.score(own.answers, own.is_baseline, name).theta for name in target.sources
        }
        persons = own.rows["person_hash"].rank("dense").to_numpy()
        for one, other in combinations([part.instrument.id for part in target.parts], 2):
            keys = {
                "name": target.name,
                "occasion": occasion,
                "instrument_1": one,
                "instrument_2": other,
            }
            at = np.isfinite(thetas[one]) & np.isfinite(thetas[other])
            if at.any():
                rows = _equity(
                    thetas[one][at], thetas[other][at], thetas[COMBINED][at], persons[at]
                )
                yield from (keys | row | {"result": "link_equity"} for row in rows)
            if at.any() and target.is_paired:
                yield from (
                    keys | row | {"result": "link_agreement"} for row in _symptoms(version, own)
                )


def _equity(one: Floats, other: Floats, combined: Floats, persons: Integers) -> Iterator[Row]:
    names = ("first_order", "second_order", "correlation")

    def overall() -> Iterator[Row]:
        found = equity(one, other, np.unique(persons, return_inverse=True)[1])
        values = (found.mean_difference, found.variance_ratio, correlation(one, other))
        return (
            {"statistic": name} | estimated(value)
            for name, value in zip(names, values, strict=True)
        )

    def local(at: Integers) -> Iterator[Row]:
        yield estimated(mean_difference(other[at], one[at]))

    for row in attempt(overall, *({"statistic": name} for name in names)):
        yield row | {"n_persons": len(np.unique(persons))}
    middles = np.round(combined / _BIN) * _BIN + 0.0
    for middle in np.unique(middles):
        at = np.flatnonzero(middles == middle)
        keys = {"statistic": "local", "theta": middle, "n_persons": len(np.unique(persons[at]))}
        yield keys | attempt(partial(local, at), {})[0]


def _symptoms(version: Version, sittings: Answered) -> Iterator[Row]:
    items = version.target.items
    half = len(items) // 2
    for place in range(half):
        pairs = sittings.answers[:, [place, place + half]]
        one, other = pairs[(pairs >= 0).all(axis=1)].T.astype(float)
        if len(one):
            yield {
                "item_1": items[place][1].name,
                "item_2": items[place + half][1].name,
                "n_persons": len(one),
                "endorsement_1": (one > 0).mean(),
                "endorsement_2": (other > 0).mean(),
                "concordance": (one == other).mean(),
            } | attempt(partial(_kappa, one, other), {})[0]


def _kappa(one: Floats, other: Floats) -> Iterator[Row]:
    found = estimated(weighted_kappa(one, other))
    yield {"kappa": found["estimate"], "status": found["status"]}
