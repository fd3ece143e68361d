"""How well a frozen calibration fits the answers that came after it."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl
from scipy.special import ndtr

from outcomes.analysis.records import OK, Row, attempt, schema_of_mart, table_of
from outcomes.analysis.sample import Answered, Sample
from outcomes.analysis.validation.study import LEAST_FOR_A_MODEL, require_persons
from outcomes.analysis.versions import BASELINE, LATER, Version
from outcomes.psychometrics import calibrate
from outcomes.psychometrics.irt.fit import rest_residuals

LEVEL = 0.01
LEAST_EFFECT = 0.2


def item_drift(versions: dict[str, Version], sample: Sample) -> pl.DataFrame:
    rows = [row for version in versions.values() for row in _of_version(version, sample)]
    return table_of(rows, schema_of_mart("item_drift"))


def _of_version(version: Version, sample: Sample) -> Iterator[Row]:
    target = version.target
    if target.kind == "rasch_analogue":
        return
    newer = sample.sittings(target).where(pl.col("first_load_id") > version.record["through_load"])
    if not len(newer):
        return
    keys = {"name": target.name, "calibration_id": version.record["calibration_id"]}
    rows = attempt(partial(_drift, version, newer), *({} for _ in target.items))
    for (instrument, item), row in zip(target.items, rows, strict=True):
        yield keys | row | {"instrument": instrument, "item": item.name}


def _drift(version: Version, newer: Answered) -> list[Row]:
    """The clearest drift is set aside and the rest judged again, or it would bend their fit too."""
    require_persons(len(newer))
    answers = newer.answers.copy()
    settled: dict[int, Row] = {}
    while True:
        rows = list(_fit(version, Answered(newer.rows, answers)))
        flagged = [place for place, row in enumerate(rows) if row.get("is_drifting")]
        if len(flagged) < 2 or len(settled) >= len(rows) // 3:
            return [settled.get(place, row) for place, row in enumerate(rows)]
        clearest = max(flagged, key=lambda place: abs(rows[place]["effect"]))
        settled[clearest], answers[:, clearest] = rows[clearest], -1


def _fit(version: Version, newer: Answered) -> Iterator[Row]:
    gaps, variances = np.full((2, *newer.answers.shape), np.nan)
    for occasion, at in ((BASELINE, newer.is_baseline), (LATER, ~newer.is_baseline)):
        bank, prior = version.bank(occasion), version.prior
        answers = np.where(bank.is_known, newer.answers[at], -1)
        if at.sum() >= LEAST_FOR_A_MODEL:
            # Newer clients may be better or worse off, and that is not drift.
            known = np.flatnonzero(bank.is_known)
            fixed = bank.select(known)
            fit = calibrate(
                answers[:, known],
                version.record["model"],
                fixed.categories,
                fixed=fixed,
                free_population=True,
            )
            prior = fit.groups[0]
        gaps[at], variances[at] = rest_residuals(bank, answers, prior)
    for gap, variance in zip(gaps.T, variances.T, strict=True):
        gap, variance = gap[np.isfinite(gap)], variance[np.isfinite(gap)]
        if len(gap) < LEAST_FOR_A_MODEL:
            yield {"n_answers": len(gap), "status": "too few answers, or no parameters"}
            continue
        z = gap.sum() / np.sqrt(variance.sum())
        effect, p = z / np.sqrt(len(gap)), 2 * ndtr(-abs(z))
        yield {
            "n_answers": len(gap),
            "mean_residual": gap.mean(),
            "effect": effect,
            "infit": gap @ gap / variance.sum(),
            "z": z,
            "p": p,
            "is_drifting": p * gaps.shape[1] < LEVEL and abs(effect) >= LEAST_EFFECT,
            "status": OK,
        }
