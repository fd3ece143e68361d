"""Whether linked instruments give the same people the same theta."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import polars as pl

from outcomes.analysis.records import Row, attempt, estimated, schema_of_mart, table_of
from outcomes.analysis.sample import Answered, Sample
from outcomes.analysis.targets import COMBINED, analogue_name
from outcomes.analysis.versions import BASELINE, Version
from outcomes.psychometrics.agreement import equity, mean_difference, weighted_kappa
from outcomes.psychometrics.arrays import Flags, Floats, Integers
from outcomes.psychometrics.classical import correlation

_BIN = 0.5


def link_equity(versions: dict[str, Version], sampled: Any) -> pl.DataFrame:
    rows = []
    for keys, version, own, at in _pairs(versions, sampled):
        names = keys["instrument_1"], keys["instrument_2"], COMBINED
        thetas = [version.score(own.answers[at], own.is_baseline[at], name).theta for name in names]
        persons = own.rows["person_hash"].rank("dense").to_numpy()[at]
        rows += [keys | row for row in _equity(thetas[0], thetas[1], thetas[2], persons)]
        raw = [
            versions[analogue]
            .score(own.answers[at][:, version.target.sources[name]], own.is_baseline[at])
            .theta
            for name in names[:2]
            if (analogue := analogue_name(keys["name"], name)) in versions
        ]
        for row in _equity(raw[0], raw[1], thetas[2], persons) if len(raw) == 2 else ():
            rows.append(keys | row | {"statistic": f"raw_{row['statistic']}"})
    return table_of(rows, schema_of_mart("link_equity"))


def link_agreement(versions: dict[str, Version], sampled: Any) -> pl.DataFrame:
    paired = {name: each for name, each in versions.items() if each.target.is_paired}
    rows = [
        keys | row
        for keys, version, own, _ in _pairs(paired, sampled)
        for row in _symptoms(version, own)
    ]
    return table_of(rows, schema_of_mart("link_agreement"))


def _pairs(
    versions: dict[str, Version], sampled: Any
) -> Iterator[tuple[Row, Version, Answered, Flags]]:
    """Each two instruments of a link, with who answered both: over all occasions, and on each."""
    if not (links := [each for each in versions.values() if each.target.kind == "link"]):
        return
    sample = Sample(sampled)
    for version in links:
        target, sittings = version.target, sample.sittings(version.target)
        is_known = version.bank(BASELINE).is_known
        labels = sittings.rows.filter(~pl.col("is_placed_by_date"))["occasion"].unique().sort()
        for occasion in (None, *labels):
            own = sittings if occasion is None else sittings.where(pl.col("occasion") == occasion)
            answered = (own.answers >= 0) & is_known
            for one, other in combinations([part.instrument.id for part in target.parts], 2):
                at = np.all([answered[:, target.sources[n]].any(axis=1) for n in (one, other)], 0)
                keys = {"name": target.name, "occasion": occasion}
                if at.any():
                    yield keys | {"instrument_1": one, "instrument_2": other}, version, own, at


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
