"""Parquet, SPSS and Stata. Rows are numbered as if the header were line 1."""

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from outcomes.errors import UserError
from outcomes.ingest import limits
from outcomes.ingest.sheet import Sheet


def read_parquet(path: Path, file: str) -> Sheet:
    try:
        with pq.ParquetFile(path) as parquet:
            metadata = parquet.metadata
            _check_shape(metadata.num_rows, metadata.num_columns, file)
            groups = map(metadata.row_group, range(metadata.num_row_groups))
            size = sum(group.total_byte_size for group in groups)
            limits.within(size, limits.MOST_BYTES, "bytes once unpacked", file)
        with pq.ParquetFile(path, read_dictionary=range(metadata.num_columns)) as parquet:
            table = parquet.read()
    except (pa.ArrowException, OSError, ValueError):
        raise _damaged(file, "Parquet") from None

    def column(place: int) -> pl.Series:
        try:
            return _as_text(pl.Series(table.column(place)))
        except pl.exceptions.PolarsError:
            name = table.column_names[place]
            raise UserError(f"{file}: column '{name}' is nested. Export plain values.") from None

    return Sheet(table.column_names, column, np.arange(table.num_rows) + 2)


def read_labelled(path: Path, file: str, kind: str) -> Sheet:
    """User-missing codes come back as nulls."""
    import pyreadstat

    read: Any = pyreadstat.read_sav if kind == "SPSS" else pyreadstat.read_dta
    try:
        _, metadata = read(str(path), metadataonly=True, output_format="dict")
        _check_shape(metadata.number_rows or 0, metadata.number_columns, file)
        table, metadata = read(str(path), output_format="polars")
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, OverflowError):
        raise _damaged(file, kind) from None
    labels = {
        table.columns.index(name): {_code(code): label for code, label in named.items()}
        for name, named in metadata.variable_value_labels.items()
    }
    return Sheet(
        table.columns,
        lambda place: _as_text(table.to_series(place)),
        np.arange(len(table)) + 2,
        value_labels=labels,
    )


def _check_shape(n_rows: int, n_columns: int, file: str) -> None:
    limits.within(n_columns, limits.MOST_COLUMNS, "columns", file)
    limits.within(n_rows * n_columns, limits.MOST_CELLS, "cells", file)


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
