"""Splits delimited text into rows of cells, each with the line on which it starts."""

import csv
import io
from collections.abc import Iterator
from itertools import chain
from typing import TextIO

import polars as pl

from outcomes.errors import UserError
from outcomes.ingest import limits

Record = tuple[int, list[str]]
_BLOCK_CHARACTERS = 900_000


class Records:
    """Iterates over the rows of delimited text, and skips the blank ones."""

    def __init__(self, opened: TextIO, delimiter: str, file: str, strict: bool = True) -> None:
        self.opened, self.delimiter, self.file, self.strict = opened, delimiter, file, strict
        self.line = 0
        self._blank = f'{delimiter} \t\r\n\x1a\xa0"'
        self._ahead = io.StringIO()
        csv.field_size_limit(limits.MOST_CELL_CHARACTERS)

    def __iter__(self) -> Iterator[Record]:
        while content := self._next_line():
            if content.strip(self._blank):
                yield self.line, self._cells(content)

    def blocks(self, width: int) -> Iterator[list[Record] | tuple[int, pl.Series]]:
        """Yields the rest of the file in blocks.

        A block of simple rows comes as its first line number and one flat series of all its cells.
        Any other block comes as a list of records.
        """
        while block := self.opened.read(_BLOCK_CHARACTERS):
            block += self.opened.readline(limits.MOST_LINE_CHARACTERS + 1)
            if (cells := self._plain_cells(block, width)) is not None:
                yield self.line + 1, cells
                self.line += len(cells) // width
                continue
            self._ahead, records = io.StringIO(block, newline=""), []
            while self._ahead.tell() < len(block):
                content = self._next_line()
                if content.strip(self._blank):
                    records.append((self.line, self._cells(content)))
            yield records

    def _plain_cells(self, block: str, width: int) -> pl.Series | None:
        """Splits a block into one flat series of cells, ten times as fast as the csv module does.

        Returns None unless each line is a whole row, and quotes only ever wrap a whole cell.
        """
        block = block.replace("\r\n", "\n").removesuffix("\n")
        if len(block) > limits.MOST_CELL_CHARACTERS or "\r" in block or "\x1a" in block:
            return None
        lines = pl.Series(block.split("\n"))
        rows = lines.str.split(self.delimiter)
        if (rows.list.len() != width).any() or (lines.str.strip_chars(self._blank) == "").any():
            return None
        cells = rows.explode()
        if '"' not in block:
            return cells
        return cells.str.strip_chars('"') if cells.str.contains('^("[^"]*"|[^"]*)$').all() else None

    def _next_line(self) -> str:
        content = self._ahead.readline() or self.opened.readline(limits.MOST_LINE_CHARACTERS + 1)
        if content:
            self.line += 1
        if len(content) > limits.MOST_LINE_CHARACTERS:
            raise limits.over_limit_error(
                limits.MOST_LINE_CHARACTERS,
                "characters in a line",
                f"{self.file}, line {self.line}",
            )
        return content

    def _cells(self, content: str) -> list[str]:
        start = self.line
        lines = chain([content.rstrip("\x1a")], iter(self._next_line, ""))
        try:
            return next(
                csv.reader(
                    lines, delimiter=self.delimiter, skipinitialspace=True, strict=self.strict
                )
            )
        except csv.Error as error:
            place = f"{self.file}, line {start}"
            if "field limit" in str(error):
                raise limits.over_limit_error(
                    limits.MOST_CELL_CHARACTERS, "characters in a cell", place
                ) from None
            # Text after a closing quote is harmless if the row ends where the line does.
            if self.line > start or content.count('"') % 2:
                raise UserError(
                    f"{place}: a quotation mark is never closed. Close or remove it."
                ) from None
            return next(csv.reader([content], delimiter=self.delimiter, skipinitialspace=True))
