"""Adjusted change, funnel limits and shrinkage, from SQL's cross-products."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from outcomes.analysis.records import NO_SERVICE, OK, Row, schema_of, table_of
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.arrays import Floats
from outcomes.psychometrics.services import LEAST_PAIRS, adjust, funnel, shrink

SCHEMA = schema_of(
    text="instrument scale period service status",
    real="adjusted_change shrunken_change shrunken_change_se funnel_centre funnel_variance "
    "funnel_tau2 funnel_se z",
)


def service_estimates(products: pl.DataFrame) -> pl.DataFrame:
    """Each period has a regression of its own."""
    products = products.sort("instrument", "scale", "service", "quarter", "term_1", "term_2")
    periods = (pl.lit("all"), pl.col("quarter").str.head(4), pl.col("quarter"))
    every = pl.concat([products.with_columns(period=each) for each in periods]).drop_nulls("period")
    names, rows = ("instrument", "scale", "period"), []
    for key, cells in every.partition_by(names, as_dict=True).items():
        with np.errstate(all="ignore"):
            rows += [
                dict(zip(names, key, strict=True)) | row for row in _compare(*_matrices(cells))
            ]
    return table_of(rows, SCHEMA)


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


def _compare(services: list[str], matrices: Floats) -> Iterator[Row]:
    total = matrices[:, 0].sum(axis=0)
    centre = (total[-1] - total[-2]) / total[0]
    yield {"adjusted_change": centre, "status": OK}
    adjusted = adjust(matrices)
    rows: list[Row] = [
        {"service": name, "adjusted_change": centre + residual, "status": OK}
        for name, residual in zip(services, adjusted.residuals, strict=True)
    ]
    try:
        limits = funnel(adjusted)
        for row, n, residual in zip(rows, adjusted.n, adjusted.residuals, strict=True):
            if n < LEAST_PAIRS:
                row["status"] = f"no signal under {LEAST_PAIRS} pairs"
                continue
            row |= {
                "funnel_centre": centre,
                "funnel_variance": limits.variance,
                "funnel_tau2": limits.tau2,
            }
            row |= {"funnel_se": limits.se(n), "z": residual / limits.se(n)}
        for row, residual, se in zip(rows, *shrink(adjusted), strict=True):
            row |= {"shrunken_change": centre + residual, "shrunken_change_se": se}
    except NotEstimable as error:
        rows = [row | {"status": str(error)} if row["status"] == OK else row for row in rows]
    yield from rows
