"""What every reader gives: a table of text, with the place of each row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from unicodedata import normalize

import numpy as np
import polars as pl
from numpy.typing import NDArray

Rows = NDArray[np.int64]
HeaderScore = Callable[[Sequence[str]], int]
"""How many of a row's cells would be understood as headers."""


@dataclass
class Sheet:
    """`column` gives a column's cells by its place in `headers`. Rows count from 0."""

    headers: list[str]
    column: Callable[[int], pl.Series]
    lines: Rows
    name: str | None = None
    value_labels: dict[int, dict[str, str]] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)
    """Why a row cannot be used."""
    counted_from_the_end: dict[int, list[str]] = field(default_factory=dict)
    """For a row that gained or lost a cell, its cells if the last belongs under the last header."""
    record_ids: list[str | None] | None = None
    """The source system's own name for each row, if it can take a row back later."""
    retracted: set[int] = field(default_factory=set)
    amended: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    descriptions: dict[int, str] = field(default_factory=dict)
    """What the file says that a column holds, such as its question."""
    uncalculated: dict[int, int] = field(default_factory=dict)
    """For a column of formulas with no saved result, the first such line."""
    day_zero: date | None = None
    """The day from which the format counts a date that is a bare number, unless that is Excel's."""
    ends_in_newline: bool | None = None
    """Of delimited text only."""
    ends_mid_row: bool = False

    def place(self, file: str) -> str:
        return f"{file}, sheet '{self.name}'" if self.name else file

    def without_first_row(self) -> "Sheet":
        """That row's cells become the columns' descriptions."""
        first = {place: self.column(place)[0] or "" for place in range(len(self.headers))}
        return replace(
            self,
            column=lambda place: self.column(place).slice(1),
            lines=self.lines[1:],
            faults={row - 1: fault for row, fault in self.faults.items() if row},
            counted_from_the_end={
                row - 1: cells for row, cells in self.counted_from_the_end.items() if row
            },
            notes=[*self.notes, f"line {self.lines[0]} describes the columns, and is no person"],
            descriptions=first,
        )


def distinct(cells: pl.Series) -> tuple[list[str], NDArray[np.int32]]:
    """The different cells without stray spaces, and each row's place among them."""
    encoded = cells.fill_null("").rechunk().to_arrow().dictionary_encode()
    values = [text.strip().strip("\u200b\ufeff") for text in encoded.dictionary.to_pylist()]
    if accented := {text for text in values if not text.isascii()}:
        # An accent may be stored apart from its letter. Both spellings look alike, and are one.
        joined = {text: normalize("NFC", text) for text in accented}
        values = [joined[text] if joined.get(text) in accented else text for text in values]
    return values, encoded.indices.to_numpy()
