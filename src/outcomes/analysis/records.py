"""Rows as dictionaries, and the typed tables that they become."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import polars as pl

from outcomes.psychometrics.results import Estimate, Significance

Row = dict[str, Any]
OK = "ok"
NO_SERVICE = "(no service)"
CANNOT_ESTIMATE = (ValueError, ArithmeticError)
"""NotEstimable and numpy's LinAlgError are both ValueErrors."""


def schema_of(text: str = "", whole: str = "", real: str = "", flag: str = "") -> pl.Schema:
    """Column names, separated by spaces, for each type."""
    kinds = ((text, pl.String), (whole, pl.Int64), (real, pl.Float64), (flag, pl.Boolean))
    return pl.Schema({name: kind for names, kind in kinds for name in names.split()})


def table_of(rows: Iterable[Row], schema: pl.Schema) -> pl.DataFrame:
    """A key that a row lacks is null, and so are NaN and infinity."""
    rows = list(rows)
    columns: dict[str, list[Any]] = {name: [None] * len(rows) for name in schema}
    for place, row in enumerate(rows):
        for name, value in row.items():
            value = value.item() if isinstance(value, np.generic) else value
            if not isinstance(value, float) or math.isfinite(value):
                columns[name][place] = value
    return pl.DataFrame(columns, schema, strict=False)


def attempt(work: Callable[[], Iterable[Row]], *fallbacks: Row) -> list[Row]:
    """The rows of `work`, or each fallback with the reason why there are none."""
    try:
        with np.errstate(all="ignore"):
            return list(work())
    except CANNOT_ESTIMATE as error:
        return [{**row, "status": reason_of(error)} for row in fallbacks]


def reason_of(error: Exception) -> str:
    return "the data are degenerate" if isinstance(error, np.linalg.LinAlgError) else str(error)


def estimated(value: Estimate | float, otherwise: str = "the answers do not vary") -> Row:
    """The columns of an estimate, with a status that says why if it is null."""
    if not isinstance(value, Estimate):
        value = Estimate(float(value))
    return {
        "estimate": value.value,
        "ci_low": value.low,
        "ci_high": value.high,
        "se": value.se,
        "df": value.df,
        "p": value.p,
        "status": OK if math.isfinite(value.value) else otherwise,
    }


def tested(test: Significance) -> Row:
    return {"test_statistic": test.statistic, "df": test.df, "p": test.p, "status": OK}
