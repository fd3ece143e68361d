"""What follows from a calibration alone: information, category curves and crosswalks."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from outcomes.analysis.records import schema_of
from outcomes.analysis.targets import Part
from outcomes.analysis.versions import Version
from outcomes.psychometrics import ItemBank, Prior
from outcomes.psychometrics.irt.scoring import summed_score_eap

SCHEMA = schema_of(
    text="result name calibration_id source instrument item occasion",
    whole="category",
    real="theta theta_se information local_reliability score points probability",
)
_FINE = np.arange(-60, 61) / 10
_COARSE = np.arange(-20, 21) / 4
_MOST_TOTALS = 5000


def curve_points(versions: dict[str, Version]) -> pl.DataFrame:
    parts = [pl.DataFrame(schema=SCHEMA)]
    for name, version in versions.items():
        for occasion, bank in version.banks.items():
            keys = {
                "name": name,
                "calibration_id": version.record["calibration_id"],
                "occasion": occasion,
            }
            named = {key: pl.lit(value, pl.String) for key, value in keys.items()}
            parts += [part.with_columns(**named) for part in _curves(version, bank)]
    return pl.concat(parts, how="diagonal_relaxed").with_columns(pl.col(pl.Float64).fill_nan(None))


def _curves(version: Version, bank: ItemBank) -> Iterator[pl.DataFrame]:
    target = version.target
    for source, items in target.sources.items():
        information = np.maximum(bank.select(items).information(_FINE).sum(axis=0), 1e-12)
        yield pl.DataFrame(
            {
                "result": "information",
                "source": source,
                "theta": _FINE,
                "information": information,
                "theta_se": information**-0.5,
                "local_reliability": 1 - 1 / information,
            }
        )
    for part in target.parts:
        own = bank.select(target.sources[part.instrument.id])
        if target.kind != "rasch_analogue":
            yield _categories(part, own)
        if own.is_known.all() and _has_few_totals(part):
            yield _crosswalk(part, own, version.prior)


def _categories(part: Part, bank: ItemBank) -> pl.DataFrame:
    items, categories = np.nonzero(bank.declared & bank.is_known[:, None])
    points = part.points(bank.parameters.shape[1])[items, categories]
    return pl.DataFrame(
        {
            "result": "category",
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
            "result": "crosswalk",
            "instrument": part.instrument.id,
            "score": np.round(totals * part.instrument.score_per_point(part.scale), 9),
            "theta": estimates.theta,
            "theta_se": estimates.se,
        }
    )
