"""What follows from a calibration alone: information, category curves and crosswalks."""

from collections.abc import Callable, Iterable, Iterator
from itertools import starmap

import numpy as np
import polars as pl

from outcomes.analysis.records import schema_of_mart
from outcomes.analysis.targets import Part
from outcomes.analysis.versions import Version
from outcomes.psychometrics import ItemBank, Prior
from outcomes.psychometrics.irt.scoring import summed_score_eap

_KEYS = ("name", "calibration_id", "occasion")
_FINE = np.arange(-60, 61) / 10
_COARSE = np.arange(-20, 21) / 4
_MOST_TOTALS = 5000


def information_curves(versions: dict[str, Version]) -> pl.DataFrame:
    return _for_each_bank(versions, _information, "information_curves")


def category_curves(versions: dict[str, Version]) -> pl.DataFrame:
    shown = {name: each for name, each in versions.items() if each.target.kind != "rasch_analogue"}
    return _for_each_bank(
        shown, lambda *each: starmap(_categories, _parts(*each)), "category_curves"
    )


def crosswalks(versions: dict[str, Version]) -> pl.DataFrame:
    def tables(version: Version, bank: ItemBank) -> Iterator[pl.DataFrame]:
        for part, own in _parts(version, bank):
            if own.is_known.all() and _has_few_totals(part):
                yield _crosswalk(part, own, version.prior)

    return _for_each_bank(versions, tables, "crosswalks")


def _for_each_bank(
    versions: dict[str, Version],
    tables: Callable[[Version, ItemBank], Iterable[pl.DataFrame]],
    mart: str,
) -> pl.DataFrame:
    schema = schema_of_mart(mart)
    parts = [pl.DataFrame(schema=schema)]
    for name, version in versions.items():
        for occasion, bank in version.banks.items():
            values = name, version.record["calibration_id"], occasion
            keys = {k: pl.lit(v, pl.String) for k, v in zip(_KEYS, values, strict=True)}
            parts += [part.with_columns(**keys) for part in tables(version, bank)]
    return pl.concat(parts, how="diagonal_relaxed").fill_nan(None)


def _parts(version: Version, bank: ItemBank) -> list[tuple[Part, ItemBank]]:
    target = version.target
    return [(part, bank.select(target.sources[part.instrument.id])) for part in target.parts]


def _information(version: Version, bank: ItemBank) -> Iterator[pl.DataFrame]:
    for source, items in version.target.sources.items():
        information = np.maximum(bank.select(items).information(_FINE).sum(axis=0), 1e-12)
        yield pl.DataFrame(
            {
                "source": source,
                "theta": _FINE,
                "information": information,
                "theta_se": information**-0.5,
                "local_reliability": 1 - 1 / information,
            }
        )


def _categories(part: Part, bank: ItemBank) -> pl.DataFrame:
    items, categories = np.nonzero(bank.declared & bank.is_known[:, None])
    points = part.points(bank.parameters.shape[1])[items, categories]
    return pl.DataFrame(
        {
            "instrument": part.instrument.id,
            "item": pl.Series(part.scale.members).gather(np.repeat(items, len(_COARSE))),
            "category": np.repeat(categories, len(_COARSE)),
            "points": np.repeat(points, len(_COARSE)),
            "theta": np.tile(_COARSE, len(items)),
            "probability": bank.probabilities(_COARSE)[items, categories].ravel(),
        }
    )


def _has_few_totals(part: Part) -> bool:
    """Weighted points can give more totals than anyone would look up."""
    totals = {0.0}
    for item in part.items:
        totals = {round(total + points, 9) for total in totals for points in item.points}
        if len(totals) > _MOST_TOTALS:
            return False
    return True


def _crosswalk(part: Part, bank: ItemBank, prior: Prior) -> pl.DataFrame:
    totals, estimates = summed_score_eap(bank, part.points(), prior)
    return pl.DataFrame(
        {
            "instrument": part.instrument.id,
            "score": np.round(part.scores_at(totals), 9),
            "theta": estimates.theta,
            "theta_se": estimates.se,
        }
    )
