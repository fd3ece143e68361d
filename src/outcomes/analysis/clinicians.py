"""Widening a difference between arms, where each arm has clinicians of its own."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
import polars as pl

from outcomes.analysis.records import CANNOT_ESTIMATE, OK, Row, estimated, status
from outcomes.psychometrics.clusters import are_nested, fit_clusters
from outcomes.psychometrics.results import Estimate

_ALLOWED_FOR = "it allows for each arm having its own clinicians"
_TOO_FEW = "each arm has its own clinicians, and they are too few to compare"


def with_clinicians(rows: Iterable[Row], sums: pl.DataFrame) -> Iterator[Row]:
    """Widens the interval of each difference between such arms. `sums` is `int_clinician_sums`."""

    @cache
    def allowance(*key: str | None) -> tuple[float, float] | None:
        instrument, scale, service, *arms = key
        own = sums.filter(pl.col("arm").is_in(arms), instrument=instrument)
        # A link's instruments alone have no change of their own, so its combined one stands in.
        own = own.filter(scale=scale if scale in own["scale"] else "combined")
        return _allowance(own if service is None else own.filter(service=service))

    has_clinicians = sums["clinician"].is_not_null().any()
    for row in rows:
        found = None
        if has_clinicians and row["term"] == "arm_difference" and row.get("se", np.nan) > 0:
            keys = ("instrument", "scale", "service", "arm", "reference_arm")
            found = allowance(*map(row.get, keys))
        yield _widened(row, *found) if found else row


def _allowance(sums: pl.DataFrame) -> tuple[float, float] | None:
    """Returns the design effect and its degrees of freedom, or None if the arms share clinicians.

    The design effect is how many times greater the variance of the difference is, than if everyone
    were independent. It comes from `change ~ arm + service + (1 | clinician)`.
    """
    known = sums.drop_nulls("clinician")
    if known["n"].sum() <= sums["n"].sum() / 2 or sums["arm"].n_unique() < 2:
        return None
    counts = known.pivot("arm", index="clinician", values="n", aggregate_function="sum")
    if not are_nested(counts.drop("clinician").fill_null(0).to_numpy().astype(float)):
        return None
    arm, service, cluster = (
        sums.select(key.rank("dense")).to_series().to_numpy().astype(int) - 1
        for key in (pl.col("arm"), pl.col("service"), pl.struct("arm", "clinician"))
    )
    n, total, squares = sums.select("n", "total", "squares").to_numpy().astype(float).T
    terms = np.column_stack([np.ones(len(n)), np.eye(service.max() + 1)[service, 1:]])
    cells = np.zeros((len(n), terms.shape[1] + 1, terms.shape[1] + 1))
    cells[:, :-1, :-1] = terms[:, :, None] * terms[:, None] * n[:, None, None]
    cells[:, -1, :-1] = cells[:, :-1, -1] = terms * total[:, None]
    cells[:, -1, -1] = squares
    members, first = np.eye(cluster.max() + 1)[cluster].T, np.unique(cluster, return_index=True)[1]
    is_unknown = sums["clinician"].is_null().to_numpy()[first]
    try:
        fit = fit_clusters(np.tensordot(members, cells, 1), arm[first], is_unknown)
    except CANNOT_ESTIMATE:
        return np.nan, np.nan
    sizes, in_arm = members @ n, np.bincount(arm, n)
    together = np.bincount(arm[first], np.where(is_unknown, sizes, sizes**2)) / in_arm**2
    independent = (fit.variance + fit.cluster_variance) * (1 / in_arm).sum()
    clustered = fit.variance * (1 / in_arm).sum() + fit.cluster_variance * together.sum()
    return float(clustered / independent), fit.df


def _widened(row: Row, design_effect: float, df: float) -> Row:
    effect = Estimate.wald(row["estimate"], row["se"] * design_effect**0.5, np.fmin(row["df"], df))
    wider = (effect.high - effect.value) / (row["ci_high"] - row["estimate"])
    said = status("few_clinicians", _TOO_FEW)
    if np.isfinite(wider) and row["status_code"] == OK:
        said = status("has_note", _ALLOWED_FOR)
    elif np.isfinite(wider):
        said = status(row["status_code"], f"{_ALLOWED_FOR}; {row['status']}")
    return (
        row
        | estimated(effect)
        | said
        | {
            "d_low": row["d"] - wider * (row["d"] - row["d_low"]),
            "d_high": row["d"] + wider * (row["d_high"] - row["d"]),
        }
    )
