"""CSV and TSV."""

import csv
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

import numpy as np
import polars as pl
import pyarrow as pa

from outcomes.errors import UserError
from outcomes.ingest import limits
from outcomes.ingest.plan import Planner
from outcomes.ingest.readers import text
from outcomes.ingest.readers.headers import SEARCHED_ROWS, Header, find_header
from outcomes.ingest.sheet import Sheet

_DELIMITERS = ",;\t|"
_CELLS_AT_ONCE = 500_000
Record = tuple[int, list[str]]


def read(path: Path, encoding: str, planner: Planner) -> Sheet:
    csv.field_size_limit(limits.MOST_CELL_CHARACTERS)
    file = planner.file
    header, delimiter = _best_header(path, encoding, planner)
    limits.within(len(header.names), limits.MOST_COLUMNS, "columns", file)
    names, chunks, lines, faults = header.names, [], [], {}
    with path.open(encoding=encoding, newline="") as opened:
        records = islice(_records(opened, delimiter, file), header.first_data, None)
        first = list(islice(records, SEARCHED_ROWS))
        # R's write.table gives its column of row names no header.
        if all(len(cells) == len(names) + 1 for _, cells in first) and _has_row_names(first):
            names = ["", *names]
        width = len(names)
        named = max((place + 1 for place, name in enumerate(names) if name), default=0)
        records = chain(first, records)
        while batch := list(islice(records, max(_CELLS_AT_ONCE // max(width, 1), 1))):
            flat: list[str] = []
            for line, cells in batch:
                if len(cells) != width:
                    if len(cells) < named or any(cell.strip() for cell in cells[width:]):
                        faults[len(lines)] = f"has {len(cells)} cells, but the header has {named}"
                    cells = (cells + [""] * width)[:width]
                flat += cells
                lines.append(line)
            limits.within(len(lines) * width, limits.MOST_CELLS, "cells", file)
            chunks.append(pa.array(flat, pa.string()))

    def column(place: int) -> pl.Series:
        parts = [chunk.take(np.arange(place, len(chunk), width)) for chunk in chunks]
        return pl.Series(pa.chunked_array(parts, pa.string()))

    sheet = Sheet(names, column, np.array(lines, np.int64), faults=faults)
    if encoding == text.FALLBACK and not planner.reading.encoding:
        sheet.notes.append("read as Windows-1252; set `encoding` if accented letters look wrong")
    return sheet


def _has_row_names(records: list[Record]) -> bool:
    is_unique = len({cells[0] for _, cells in records}) == len(records)
    return is_unique and len(records) > 1 and any(cells[-1].strip() for _, cells in records)


def _best_header(path: Path, encoding: str, planner: Planner) -> tuple[Header, str]:
    found = []
    for delimiter in _DELIMITERS:
        with path.open(encoding=encoding, newline="") as opened:
            records = _records(opened, delimiter, planner.file, strict=False)
            rows = [cells for _, cells in islice(records, SEARCHED_ROWS)]
        limits.within(max(map(len, rows), default=0), limits.MOST_COLUMNS, "columns", planner.file)
        found.append((find_header(rows, planner.header_score), delimiter))
    return max(found, key=lambda each: (each[0].score, len(each[0].names)))


def _records(opened: TextIO, delimiter: str, file: str, strict: bool = True) -> Iterator[Record]:
    """Each row that is not blank, with the line on which it starts."""
    line, pushed = 0, []

    def next_line() -> str:
        nonlocal line
        content = opened.readline(limits.MOST_LINE_CHARACTERS + 1)
        line += 1
        if len(content) > limits.MOST_LINE_CHARACTERS:
            limits.within(len(content), limits.MOST_LINE_CHARACTERS, "characters in a line", f"{file}, line {line}")
        return content

    def feed() -> Iterator[str]:
        while content := next_line():
            pushed.append(content)
            yield content

    blank = f"{delimiter} \t\r\n\x1a\xa0\""
    while content := next_line():
        start = line
        if not content.strip(blank):
            continue
        if '"' not in content and len(content) < limits.MOST_CELL_CHARACTERS:
            yield start, content.rstrip("\r\n\x1a").split(delimiter)
            continue
        pushed[:] = [content]
        try:
            cells = next(csv.reader(chain([content], feed()), delimiter=delimiter, skipinitialspace=True, strict=strict))
        except csv.Error as error:
            if "field limit" in str(error):
                limits.within(limits.MOST_CELL_CHARACTERS + 1, limits.MOST_CELL_CHARACTERS, "characters in a cell", f"{file}, line {start}")
            # Text after a closing quote is harmless if the row ends where the line does.
            if len(pushed) > 1 or content.count('"') % 2:
                raise UserError(
                    f"{file}, line {start}: a quotation mark is never closed. Close or remove it."
                ) from None
            cells = next(csv.reader([content], delimiter=delimiter, skipinitialspace=True))
        yield start, cells
