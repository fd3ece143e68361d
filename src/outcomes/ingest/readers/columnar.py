"""Reads Parquet, SPSS, Stata and SAS files. Rows are numbered as if the header were line 1."""

import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from outcomes.errors import UserError
from outcomes.ingest import limits
from outcomes.ingest.sheet import Sheet


@dataclass(frozen=True)
class _Package:
    """Describes how to read the files of one statistics package, and how it stores dates."""

    reader: str
    day_zero: date
    units: dict[str, int | str]
    """This maps a pattern for display formats to the unit in which such a date is counted.

    A number says how many units make a day. A string names a longer unit: "mo" for months, or "q"
    for quarters.
    """


_SAS_UNITS: dict[str, int | str] = {
    r"DATETIME|DATEAMPM|MDYAMPM|DT|NLDATM|(E|B|IS)8601D[TNZX]": 86_400,
    r"DATE|YYMM|DDMMYY|MMDDYY|MMYY|MONYY|WEEKDAT|WORDDAT|JULIAN|NLDATE|EURDF|(E|B|IS)8601DA": 1,
}
_STATA_UNITS: dict[str, int | str] = {"%-?t?d": 1, "%-?tc": 86_400_000}
PACKAGES = {
    "SPSS": _Package("read_sav", date(1582, 10, 14), {r"[AEJS]?DATE|YMDHMS|MOYR|QYR|WKYR": 86_400}),
    "Stata": _Package("read_dta", date(1960, 1, 1), _STATA_UNITS | {"%-?tm": "mo", "%-?tq": "q"}),
    "SAS": _Package("read_sas7bdat", date(1960, 1, 1), _SAS_UNITS),
    "SAS transport": _Package("read_xport", date(1960, 1, 1), _SAS_UNITS),
}


def read_parquet(path: Path, file: str) -> Sheet:
    try:
        with pq.ParquetFile(path) as parquet:
            metadata = parquet.metadata
            _check_shape(metadata.num_rows, metadata.num_columns, file)
            groups = map(metadata.row_group, range(metadata.num_row_groups))
            size = sum(group.total_byte_size for group in groups)
            limits.check(size, limits.MOST_BYTES, "bytes once unpacked", file)
        with pq.ParquetFile(path, read_dictionary=range(metadata.num_columns)) as parquet:
            table = parquet.read()
    except (pa.ArrowException, OSError, ValueError):
        raise _damaged(file, "Parquet") from None

    def column(index: int) -> pl.Series:
        try:
            return _as_text(pl.Series(table.column(index)))
        except pl.exceptions.PolarsError:
            name = table.column_names[index]
            raise UserError(f"{file}: column '{name}' is nested. Export plain values.") from None

    return Sheet(table.column_names, column, np.arange(table.num_rows) + 2)


def read_labelled(path: Path, file: str, kind: str) -> Sheet:
    """Reads an SPSS, Stata or SAS file with its value labels. `kind` is a key of PACKAGES.

    Codes that the file declares as missing come back as nulls.
    """
    import pyreadstat

    package = PACKAGES[kind]
    read: Any = getattr(pyreadstat, package.reader)
    try:
        _, metadata = read(str(path), metadataonly=True, output_format="dict")
        _check_shape(metadata.number_rows or 0, metadata.number_columns, file)
        # Dates are converted below, since pyreadstat recognises only a few display formats.
        table, metadata = read(str(path), output_format="polars", disable_datetime_conversion=True)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError):
        raise _damaged(file, kind) from None
    labels = {
        table.columns.index(name): {_code(code): label for code, label in named.items()}
        for name, named in metadata.variable_value_labels.items()
    }

    def column(index: int) -> pl.Series:
        values = table.to_series(index)
        display_format = metadata.original_variable_types.get(values.name) or ""
        return _as_text(_as_dates(values, package, display_format))

    return Sheet(
        table.columns,
        column,
        np.arange(len(table)) + 2,
        value_labels=labels,
        descriptions={n: label for n, label in enumerate(metadata.column_labels) if label},
        day_zero=None if kind == "SPSS" else package.day_zero,
    )


def _as_dates(values: pl.Series, package: _Package, display_format: str) -> pl.Series:
    """Converts a numeric column to dates, if its display format is one for dates."""
    units = [
        unit for pattern, unit in package.units.items() if re.match(pattern, display_format, re.I)
    ]
    if not units or not values.dtype.is_numeric():
        return values
    counts = values.cast(pl.Float64).fill_nan(None)
    if isinstance(units[0], str):
        steps = counts.clip(-9999, 9999).cast(pl.Int64).cast(pl.String) + units[0]
        return pl.select(pl.lit(package.day_zero).dt.offset_by(pl.lit(steps))).to_series()
    days = (counts / units[0]).floor() + (package.day_zero - date(1970, 1, 1)).days
    # The limits keep the date within the years 1 to 9999.
    return days.clip(-719_162, 2_932_896).cast(pl.Int32).cast(pl.Date)


def _check_shape(n_rows: int, n_columns: int, file: str) -> None:
    limits.check(n_columns, limits.MOST_COLUMNS, "columns", file)
    limits.check(n_rows * n_columns, limits.MOST_CELLS, "cells", file)


def _damaged(file: str, kind: str) -> UserError:
    return UserError(f"{file}: this {kind} file is damaged or cut short. Export it again.")


def _code(value: object) -> str:
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value).strip()


def _as_text(values: pl.Series) -> pl.Series:
    if values.dtype == pl.Datetime:
        return values.dt.date().cast(pl.String)
    if values.dtype.is_float():
        return values.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    return values.cast(pl.String)
