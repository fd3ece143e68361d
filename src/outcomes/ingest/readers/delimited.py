"""Reads delimited text, such as CSV and TSV."""

import csv
from itertools import islice
from pathlib import Path

import numpy as np
import polars as pl
import pyarrow as pa

from outcomes.ingest import limits
from outcomes.ingest.plan import Planner
from outcomes.ingest.readers import text
from outcomes.ingest.readers.headers import SEARCHED_ROWS, Header, find_header
from outcomes.ingest.readers.records import Record, Records
from outcomes.ingest.sheet import Sheet

_DELIMITERS = ",;\t|"


def read(path: Path, encoding: str, planner: Planner) -> Sheet:
    header, delimiter = _best_header(path, encoding, planner)
    with path.open(encoding=encoding, newline="") as opened:
        records = Records(opened, delimiter, planner.file)
        first = list(islice(records, header.first_data, header.first_data + SEARCHED_ROWS))
        names = ["", *header.names] if _has_row_names(header, first) else header.names
        grid = _Grid(names, delimiter, planner.file)
        grid.add_records(first)
        for block in records.blocks(grid.width):
            if isinstance(block, list):
                grid.add_records(block)
            else:
                grid.add_cells(*block)
    sheet = Sheet(grid.names, grid.column, np.concatenate(grid.lines), faults=grid.faults)
    sheet.right_aligned_cells = grid.right_aligned_cells
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 16, 0))
        sheet.ends_in_newline = file.read().rstrip(b"\0\x1a \t").endswith((b"\n", b"\r"))
    row, short = grid.last_short_row
    if short and row == grid.n_rows - 1:
        is_footer = len(short) == 1 and (sheet.ends_in_newline or " " in short[0].strip())
        sheet.ends_mid_row = not is_footer
    if len(grid.names) == len(header.names):
        sheet.descriptions = header.descriptions
    if encoding == text.FALLBACK and not planner.reading.encoding:
        sheet.notes.append("read as Windows-1252; set `encoding` if accented letters look wrong")
    return sheet


class _Grid:
    """Collects a file's cells, row after row, in Arrow arrays so that they take little memory."""

    def __init__(self, names: list[str], delimiter: str, file: str) -> None:
        self.names, self.width, self.delimiter, self.file = names, len(names), delimiter, file
        self.named_width = max((index + 1 for index, name in enumerate(names) if name), default=0)
        self.n_rows = 0
        self.chunks: list[pa.Array] = []
        self.lines: list[np.ndarray] = []
        self.faults: dict[int, str] = {}
        self.right_aligned_cells: dict[int, list[str]] = {}
        self.last_short_row: tuple[int, list[str]] = (-1, [])

    def add_cells(self, first_line: int, cells: pl.Series) -> None:
        lines = first_line + np.arange(len(cells) // self.width)
        self._count(lines)
        self.chunks.append(cells.to_arrow().cast(pa.string()))

    def add_records(self, records: list[Record]) -> None:
        start, flat = self.n_rows, []
        self._count(np.array([line for line, _ in records], np.int64))
        for row, (_, cells) in enumerate(records, start):
            if len(cells) < self.named_width or any(cell.strip() for cell in cells[self.width :]):
                cells = self._set_aside(row, cells)
            flat += cells[: self.width] + [""] * (self.width - len(cells))
        self.chunks.append(pl.Series(flat, dtype=pl.String).to_arrow().cast(pa.string()))

    def _set_aside(self, row: int, cells: list[str]) -> list[str]:
        """Notes why a row does not fit the header, and returns the best reading of its cells.

        The row must still be known as its person's, for its risk answers and for an erasure.
        """
        self.faults[row] = f"has {len(cells)} cells, but the header has {self.named_width}"
        if len(cells) < self.named_width:
            self.last_short_row = (row, cells)
            line = " ".join(self.delimiter.join(cells).splitlines())
            for other in _DELIMITERS.replace(self.delimiter, ""):
                parts = next(csv.reader([line], delimiter=other, skipinitialspace=True))
                if len(parts) > max(len(cells), self.named_width / 2):
                    self.faults[row] = (
                        f"is split by {other!r}, but the header by {self.delimiter!r}"
                    )
                    cells = parts
        if len(cells) > self.named_width or len(cells) == self.named_width - 1:
            self.right_aligned_cells[row] = ["", *cells][-self.named_width :]
        return cells

    def _count(self, lines: np.ndarray) -> None:
        self.n_rows += len(lines)
        limits.check(self.n_rows * self.width, limits.MOST_CELLS, "cells", self.file)
        self.lines.append(lines)

    def column(self, index: int) -> pl.Series:
        parts = [chunk.take(np.arange(index, len(chunk), self.width)) for chunk in self.chunks]
        return pl.Series(pa.chunked_array(parts, pa.string()))


def _has_row_names(header: Header, records: list[Record]) -> bool:
    """Returns whether the rows start with R's row names, to which write.table gives no header."""
    return (
        all(len(cells) == len(header.names) + 1 for _, cells in records)
        and len({cells[0] for _, cells in records}) == len(records) > 1
        and any(cells[-1].strip() for _, cells in records)
    )


def _best_header(path: Path, encoding: str, planner: Planner) -> tuple[Header, str]:
    """Tries each delimiter, and returns the best understood header with its delimiter."""
    found = []
    for delimiter in _DELIMITERS:
        with path.open(encoding=encoding, newline="") as opened:
            rows = []
            for _, cells in islice(
                Records(opened, delimiter, planner.file, strict=False), SEARCHED_ROWS
            ):
                limits.check(len(cells), limits.MOST_COLUMNS, "columns", planner.file)
                rows.append(cells)
        found.append((find_header(rows, planner.header_score), delimiter))
    return max(found, key=lambda tried: (tried[0].score, len(tried[0].names)))
