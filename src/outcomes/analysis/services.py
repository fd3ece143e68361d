"""Adjusted change, funnel limits and shrinkage, from SQL's cross-products."""

from collections.abc import Iterator

import numpy as np
import polars as pl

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
from outcomes.psychometrics.services import LEAST_PAIRS, adjust, funnel, lacks_follow_up, shrink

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
    started = {row[:-1]: row[-1] for row in totals.agg(pl.sum("n_started")).rows()}
    frozen = norms.filter("is_active").select(
        "instrument", "scale", pl.col("se_of_change") ** 2 / 2
    )
    errors = {row[:-1]: row[-1] for row in frozen.rows()}
    rows = []
    for key, own in _by_period(products).partition_by(_KEYS, as_dict=True).items():
        services, matrices = _matrices(own)
        n_started = np.array([started[*key, name] for name in services])
        with np.errstate(all="ignore"):
            compared = _compare(services, matrices, n_started, errors.get(key[:2], 0))
            rows += [dict(zip(_KEYS, key, strict=True)) | row for row in compared]
    return table_of(rows, SCHEMA)


def _by_period(table: pl.DataFrame) -> pl.DataFrame:
    periods = (pl.lit("all"), pl.col("year"), pl.col("quarter"))
    return pl.concat([table.with_columns(period=each) for each in periods]).drop_nulls("period")


def _matrices(cells: pl.DataFrame) -> tuple[list[str], Floats]:
    """Columns are the constant, the case mix, the first score and the last."""
    services, service = np.unique(
        cells["service"].fill_null(NO_SERVICE).to_list(), return_inverse=True
    )
    terms, places = np.unique([*cells["term_1"], *cells["term_2"]], return_inverse=True)
    one, other = places.reshape(2, -1)
    x, y = len(terms), len(terms) + 1
    matrices = np.zeros((len(services), y + 1, y + 1))
    # The constant's name is empty, so it sorts first on either engine.
    np.add.at(
        matrices,
        (service, np.minimum(one, other), np.maximum(one, other)),
        cells["total"].to_numpy(),
    )
    with_one, only_one = one == 0, other == 0
    for at, row, column, name in (
        (with_one, other[with_one], x, "total_x"),
        (with_one, other[with_one], y, "total_y"),
        (only_one, x, x, "sum_xx"),
        (only_one, x, y, "sum_xy"),
        (only_one, y, y, "sum_yy"),
    ):
        np.add.at(matrices, (service[at], row, column), cells[name].to_numpy()[at])
    return services.tolist(), matrices + np.triu(matrices, 1).transpose(0, 2, 1)


def _compare(
    services: list[str], matrices: Floats, n_started: Floats, error_variance: float
) -> Iterator[Row]:
    total = matrices[:, 0].sum(axis=0)
    centre = (total[-1] - total[-2]) / total[0]
    yield {"adjusted_change": centre} | status(OK, OK)
    adjusted = adjust(matrices, error_variance)
    if adjusted.df < 1 < len(services):
        why = status(NOT_ESTIMABLE, "too few people to adjust")
        yield from ({"service": name} | why for name in services)
        return
    rows: list[Row] = [
        {"service": name, "adjusted_change": centre + residual} | status(OK, OK)
        for name, residual in zip(services, adjusted.residuals, strict=True)
    ]
    is_partial = lacks_follow_up(adjusted.n, n_started)
    for at in np.flatnonzero((adjusted.n < LEAST_PAIRS) & (len(services) > 1)).tolist():
        rows[at] |= status("few_pairs", f"no signal under {LEAST_PAIRS} pairs")
    for at in np.flatnonzero(is_partial).tolist():
        rows[at] |= status(
            "low_follow_up", "not compared, as its follow-up is well below the others'"
        )
    try:
        limits = funnel(adjusted, ~is_partial)
        for at, (row, se) in enumerate(zip(rows, limits.se(adjusted.n), strict=True)):
            if limits.compared[at]:
                ends = centre + np.append(limits.lows[at], limits.highs[at])
                row |= dict(zip(_LIMITS, ends, strict=True)) | {
                    "funnel_centre": centre + limits.centres[at],
                    "funnel_variance": limits.variance,
                    "funnel_tau2": limits.tau2,
                    "funnel_se": se,
                    "z": (adjusted.residuals[at] - limits.centres[at]) / se,
                    "limits_passed": limits.levels[at],
                }
    except NotEstimable as error:
        _explain(rows, error)
    try:
        for row, residual, se in zip(rows, *shrink(adjusted), strict=True):
            row |= {"shrunken_change": centre + residual, "shrunken_change_se": se}
    except NotEstimable as error:
        _explain(rows, error)
    yield from rows


def _explain(rows: list[Row], error: NotEstimable) -> None:
    for row in rows:
        if row["status_code"] == OK:
            row |= status(NOT_ESTIMABLE, str(error))
