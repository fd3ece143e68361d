"""Rows as dictionaries, and the typed tables that they become."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import polars as pl

from outcomes.contracts import contract_of
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.results import Estimate, Significance

Row = dict[str, Any]
OK = "ok"
NO_SERVICE = "(no service)"
NOT_ESTIMABLE = "not_estimable"
CANNOT_ESTIMATE = (NotEstimable, np.linalg.LinAlgError, ArithmeticError)
"""Only these mean that the data cannot give a statistic. Any other error is a fault of ours."""
_TYPES: dict[str, Any] = {
    "varchar": pl.String,
    "bigint": pl.Int64,
    "double": pl.Float64,
    "boolean": pl.Boolean,
    "date": pl.Date,
}


def schema_of(
    text: str = "", whole: str = "", real: str = "", flag: str = "", texts: str = ""
) -> pl.Schema:
    """Returns a schema, from the names of each type's columns separated by spaces."""
    kinds: list[Any] = [pl.String, pl.Int64, pl.Float64, pl.Boolean, pl.List(pl.String)]
    columns = zip((text, whole, real, flag, texts), kinds, strict=True)
    return pl.Schema({name: kind for names, kind in columns for name in names.split()})


def schema_of_mart(name: str) -> pl.Schema:
    """Returns the columns of a mart that a Python model makes, as its YAML declares them."""
    columns = contract_of(name)["columns"]
    return pl.Schema({column["name"]: _TYPES[column["data_type"]] for column in columns})


def table_of(rows: Iterable[Row], schema: pl.Schema) -> pl.DataFrame:
    """Returns the rows as a table. A key that a row lacks is null, and so are NaN and infinity."""
    rows = list(rows)
    columns = {}
    for name, kind in schema.items():
        values = [_finite(row.get(name)) for row in rows]
        if isinstance(kind, pl.List) and isinstance(kind.inner, pl.Struct):
            inner = pl.Schema(kind.inner.to_schema())
            parts = [table_of(each or [], inner).to_struct().implode() for each in values]
            columns[name] = pl.concat([pl.Series([], dtype=kind), *parts])
        else:
            columns[name] = pl.Series(values, dtype=kind, strict=False)
    return pl.DataFrame(columns)


def _finite(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def attempt(work: Callable[[], Iterable[Row]], *fallbacks: Row) -> list[Row]:
    """The rows of `work`, or each fallback with the reason why there are none."""
    try:
        with np.errstate(all="ignore"):
            return list(work())
    except CANNOT_ESTIMATE as error:
        return [row | status(NOT_ESTIMABLE, reason_of(error)) for row in fallbacks]


def status(code: str, sentence: str) -> Row:
    """Returns both forms of a status: a code for programs to test, and words for people."""
    return {"status_code": code, "status": sentence}


def reason_of(error: Exception) -> str:
    return str(error) if isinstance(error, NotEstimable) else "the data are degenerate"


def estimated(value: Estimate | float) -> Row:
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
        "status": OK if math.isfinite(value.value) else "the answers do not vary",
    }


def tested(test: Significance) -> Row:
    return {"test_statistic": test.statistic, "df": test.df, "p": test.p, "status": OK}
