"""The table of text that every reader returns, with the line number of each row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from unicodedata import normalize

import numpy as np
import polars as pl
from numpy.typing import NDArray

Rows = NDArray[np.int64]
HeaderScore = Callable[[Sequence[str]], int]
"""Such a function counts how many of a row's cells would be understood as headers."""


@dataclass
class Sheet:
    """Holds one table of a file as text.

    `column` returns a column's cells, given its index in `headers`. Row indexes count from 0, and
    `lines` gives each row's line number in the file.
    """

    headers: list[str]
    column: Callable[[int], pl.Series]
    lines: Rows
    name: str | None = None
    value_labels: dict[int, dict[str, str]] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)
    """This gives the reason why a row cannot be used, by the row's index."""
    right_aligned_cells: dict[int, list[str]] = field(default_factory=dict)
    """For a row that gained or lost a cell, this holds its cells aligned with the last header."""
    record_ids: list[str | None] | None = None
    """These are the source system's own ids for the rows, if it can retract a row later."""
    retracted: set[int] = field(default_factory=set)
    amended: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    descriptions: dict[int, str] = field(default_factory=dict)
    """This is the file's own description of a column, such as its question, by column index."""
    uncalculated: dict[int, int] = field(default_factory=dict)
    """For each column with formulas that have no saved result, this gives the first such line."""
    day_zero: date | None = None
    """A date that is a bare number counts days from this one. None means Excel's convention."""
    ends_in_newline: bool | None = None
    """This says whether the file ends with a line break. It is None except for delimited text."""
    ends_mid_row: bool = False

    def place(self, file: str) -> str:
        """Names the file, and the sheet if it has a name, for use in a message."""
        return f"{file}, sheet '{self.name}'" if self.name else file

    def without_first_row(self) -> "Sheet":
        """Returns the sheet without its first row, whose cells become the columns' descriptions."""
        first_row = {index: self.column(index)[0] or "" for index in range(len(self.headers))}
        return replace(
            self,
            column=lambda index: self.column(index).slice(1),
            lines=self.lines[1:],
            faults={row - 1: fault for row, fault in self.faults.items() if row},
            right_aligned_cells={
                row - 1: cells for row, cells in self.right_aligned_cells.items() if row
            },
            notes=[*self.notes, f"line {self.lines[0]} describes the columns, and is no person"],
            descriptions=first_row,
        )


def distinct(cells: pl.Series) -> tuple[list[str], NDArray[np.int32]]:
    """Returns a column's distinct cells, trimmed of spaces, and each row's index among them."""
    encoded = cells.fill_null("").rechunk().to_arrow().dictionary_encode()
    values = [text.strip().strip("\u200b\ufeff") for text in encoded.dictionary.to_pylist()]
    if accented := {text for text in values if not text.isascii()}:
        # Unicode can store an accent with its letter or apart from it. The two spellings look the
        # same, so they are made one value if the column has both.
        joined = {text: normalize("NFC", text) for text in accented}
        values = [joined[text] if joined.get(text) in accented else text for text in values]
    return values, encoded.indices.to_numpy()
