"""Workbooks. Every cell is read as text, so one odd cell cannot change a column's type."""

import re
import zipfile
import zlib
from pathlib import Path

import fastexcel
import polars as pl

from outcomes.errors import UserError
from outcomes.ingest import limits
from outcomes.ingest.plan import Planner
from outcomes.ingest.readers.headers import SEARCHED_ROWS, find_header
from outcomes.ingest.sheet import Sheet

_CELL = re.compile(rb"""\sr=["']([A-Z]{1,3})([0-9]{1,9})["']""")


def read(path: Path, planner: Planner) -> list[Sheet]:
    try:
        if zipfile.is_zipfile(path):
            _check_size(path, planner.file)
        workbook = fastexcel.read_excel(path.read_bytes())
        grids = {
            name: workbook.load_sheet(
                name, header_row=None, skip_rows=0, dtypes="string"
            ).to_polars()
            for name in workbook.sheet_names
        }
    except (fastexcel.FastExcelError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise UserError(
            f"{planner.file} cannot be opened as a workbook. If it is a zip archive, unpack it; if "
            "it has a password or is damaged, save it again as .xlsx without one."
        ) from None
    return [_sheet(name, grid, planner) for name, grid in grids.items() if grid.width]


def _check_size(path: Path, file: str) -> None:
    """The library fills in the whole rectangle up to a sheet's furthest cell."""
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.within(size, limits.MOST_DOCUMENT_BYTES, "bytes once unpacked", file)
        for name in archive.namelist():
            if "worksheets/" in name:
                width, height, tail = 0, 0, b""
                with archive.open(name) as member:
                    while block := member.read(1 << 22):
                        cells = _CELL.findall(tail + block)
                        letters = {column for column, _ in cells}
                        width = max([width, *map(_column_number, letters)])
                        height = max([height, *map(int, {row for _, row in cells})])
                        tail = block[-24:]
                limits.within(width * height, limits.MOST_SHEET_CELLS, "cells in a sheet", file)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet(name: str, grid: pl.DataFrame, planner: Planner) -> Sheet:
    filled = grid.select(pl.any_horizontal(pl.all().str.strip_chars() != "")).to_series()
    lines = filled.fill_null(False).arg_true()
    grid = grid[lines]
    header = find_header(grid.head(SEARCHED_ROWS).fill_null("").rows(), planner.header_score)
    data = grid.slice(header.first_data)
    longest = data.select(pl.max_horizontal(pl.all().str.len_chars().max())).item() or 0
    limits.within(longest, limits.MOST_CELL_CHARACTERS, "characters in a cell", planner.file)
    numbers = lines.slice(header.first_data).cast(pl.Int64).to_numpy() + 1
    return Sheet(header.names, data.to_series, numbers, name)
