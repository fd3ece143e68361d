"""Reads Excel workbooks. Every cell is read as text, so one odd cell cannot change a type."""

import zipfile
import zlib
from pathlib import Path
from xml.etree.ElementTree import ParseError

import fastexcel
import numpy as np
import polars as pl

from outcomes.errors import UserError
from outcomes.ingest import limits
from outcomes.ingest.plan import Planner
from outcomes.ingest.readers.headers import SEARCHED_ROWS, find_header
from outcomes.ingest.readers.workbook import Layout, layouts_of
from outcomes.ingest.sheet import Sheet

_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, ParseError)


def read(path: Path, planner: Planner) -> list[Sheet]:
    try:
        layouts = layouts_of(path, planner.file) if zipfile.is_zipfile(path) else {}
        workbook = fastexcel.read_excel(path.read_bytes())
        loaded = [
            workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            for name in workbook.sheet_names
        ]
        grids = [(source, source.to_polars()) for source in loaded]
    except (fastexcel.FastExcelError, *_UNREADABLE):
        raise UserError(
            f"{planner.file} cannot be opened as a workbook. If it is a zip archive, unpack it; if "
            "it has a password or is damaged, save it again as .xlsx without one."
        ) from None
    return [
        _sheet(source, grid, layouts.get(source.name, Layout()), planner)
        for source, grid in grids
        if grid.width
    ]


def _sheet(
    source: fastexcel.ExcelSheet, grid: pl.DataFrame, layout: Layout, planner: Planner
) -> Sheet:
    name, left = source.name, source.available_columns()[0].absolute_index
    merged = [
        (top, first - left, bottom, last - left)
        for top, first, bottom, last in layout.merged
        if top < len(grid) and 0 <= first - left < grid.width
    ]
    filled = grid.select(pl.any_horizontal(pl.all().str.strip_chars() != "")).to_series()
    lines = filled.fill_null(False).arg_true()
    grid = _filled_down(grid, merged)[lines]
    first_rows = [list(row) for row in grid.head(SEARCHED_ROWS).fill_null("").rows()]
    # A cell that is merged across columns is copied across only for the search for the header.
    # In the data, a remark that is merged over a row's answers must not become each of them.
    for line, row in zip(lines, first_rows, strict=False):
        for top, first, _, last in merged:
            if top == line:
                row[first : last + 1] = [row[first]] * len(row[first : last + 1])
    header = find_header(first_rows, planner.header_score)
    data = grid.slice(header.first_data)
    longest = data.select(pl.max_horizontal(pl.all().str.len_chars().max())).item() or 0
    limits.check(longest, limits.MOST_CELL_CHARACTERS, "characters in a cell", planner.file)
    line_numbers = lines.slice(header.first_data).cast(pl.Int64).to_numpy() + 1
    sheet = Sheet(
        header.names, data.to_series, line_numbers, name, descriptions=header.descriptions
    )
    sheet.uncalculated = {column - left: row + 1 for column, row in layout.no_result.items()}
    if source.visible != "visible":
        sheet.notes.append(f"sheet '{name}' is hidden, and was read. `sheets` can leave it out")
    if layout.n_hidden_rows:
        sheet.notes.append(
            f"sheet '{name}' has hidden rows ({layout.n_hidden_rows:,}), which were read. Delete "
            "any that should not count"
        )
    return sheet


def _filled_down(grid: pl.DataFrame, merged: list[tuple[int, int, int, int]]) -> pl.DataFrame:
    """Copies each merged cell's value down its rows, since Excel stores it in the first only."""
    sources: dict[int, np.ndarray] = {}
    for top, column, bottom, _ in merged:
        if bottom > top:
            if column not in sources:
                sources[column] = np.arange(len(grid))
            sources[column][top : bottom + 1] = top
    return grid.with_columns(
        grid.to_series(column).gather(rows) for column, rows in sources.items()
    )
