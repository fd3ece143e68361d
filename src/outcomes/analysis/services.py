"""Adjusted change, funnel limits and shrinkage, from SQL's cross-products."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from outcomes.analysis.groups import error_variances, explain, matrices_of, standing_of
from outcomes.analysis.records import (
    NO_SERVICE,
    NOT_ESTIMABLE,
    OK,
    Row,
    schema_of,
    status,
    table_of,
)
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.arrays import Floats
from outcomes.psychometrics.services import TAILS, adjust, funnel, shrink

_LIMITS = ("limit_95_low", "limit_998_low", "limit_95_high", "limit_998_high")
SCHEMA = schema_of(
    text="instrument scale period service status status_code",
    whole="limits_passed",
    real="adjusted_change shrunken_change shrunken_change_se funnel_centre funnel_variance "
    f"funnel_tau2 funnel_se z {' '.join(_LIMITS)}",
)
_KEYS = ("instrument", "scale", "period")


def service_estimates(
    products: pl.DataFrame, cells: pl.DataFrame, norms: pl.DataFrame
) -> pl.DataFrame:
    """Each period has a regression of its own. `cells` is `int_outcome_cells`."""
    products = products.join(cells.select("quarter", "year").unique(), "quarter", "left")
    products = products.sort("instrument", "scale", "service", "quarter", "term_1", "term_2")
    totals = _by_period(cells).group_by(*_KEYS, pl.col("service").fill_null(NO_SERVICE))
    counts = totals.agg(
        pl.sum("n_started", "n_switched", "n_suspect"), n=pl.sum("n_paired")
    ).with_columns(n_followed="n", n_warned=0)
    by_key = counts.sort("service").partition_by(_KEYS, as_dict=True)
    errors = error_variances(norms)
    n_scales = products.n_unique(["instrument", "scale"])
    rows = []
    for key, own in _by_period(products).partition_by(_KEYS, as_dict=True).items():
        names = own["service"].fill_null(NO_SERVICE)
        place = names.rank("dense").to_numpy().astype(int) - 1
        services = by_key[key].filter(pl.col("service").is_in(names.implode()))
        with np.errstate(all="ignore"):
            compared = _compare(services, matrices_of(own, place), errors.get(key[:2], 0), n_scales)
            rows += [dict(zip(_KEYS, key, strict=True)) | row for row in compared]
    return table_of(rows, SCHEMA)


def _by_period(table: pl.DataFrame) -> pl.DataFrame:
    periods = (pl.lit("all"), pl.col("year"), pl.col("quarter"))
    return pl.concat([table.with_columns(period=each) for each in periods]).drop_nulls("period")


def _compare(
    counts: pl.DataFrame, matrices: Floats, error_variance: float, n_scales: int
) -> Iterator[Row]:
    services = counts["service"].to_list()
    total = matrices[:, 0].sum(axis=0)
    centre = (total[-1] - total[-2]) / total[0]
    yield {"adjusted_change": centre} | status(OK, OK)
    adjusted = adjust(matrices, error_variance)
    if adjusted.df < 1 < len(services):
        why = status(NOT_ESTIMABLE, "too few people to adjust")
        yield from ({"service": name} | why for name in services)
        return
    statuses, trusted = standing_of(counts)
    rows: list[Row] = [
        {"service": name, "adjusted_change": centre + residual} | own
        for name, residual, own in zip(services, adjusted.residuals, statuses, strict=True)
    ]
    try:
        # The third limit shares the first one's chance among every service and scale.
        shared = min(TAILS[0] / (len(services) * n_scales), TAILS[-1])
        limits = funnel(adjusted, trusted, np.append(TAILS, shared))
        for at, (row, se) in enumerate(zip(rows, limits.se(adjusted.n), strict=True)):
            if limits.compared[at]:
                ends = centre + np.append(limits.lows[at, :2], limits.highs[at, :2])
                row |= dict(zip(_LIMITS, ends, strict=True)) | {
                    "funnel_centre": centre + limits.centres[at],
                    "funnel_variance": limits.variance,
                    "funnel_tau2": limits.tau2,
                    "funnel_se": se,
                    "z": (adjusted.residuals[at] - limits.centres[at]) / se,
                    "limits_passed": limits.levels[at],
                }
    except NotEstimable as error:
        explain(rows, error)
    try:
        for row, residual, se in zip(rows, *shrink(adjusted), strict=True):
            row |= {"shrunken_change": centre + residual, "shrunken_change_se": se}
    except NotEstimable as error:
        explain(rows, error)
    yield from rows
