"""A column as the guesses see it: the words of its header, and its values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from outcomes.ingest.cells import is_missing, number, tidy_label
from outcomes.ingest.dates import readings_of, stand_for_no_date
from outcomes.ingest.qualtrics import not_respondents
from outcomes.ingest.sheet import Sheet, distinct

_MOST_LOOKED_AT = 2000
_TOTAL_WORDS = {"total", "tot", "totalscore", "sum", "sumscore"}


def words_of(text: str) -> list[str]:
    """Splits a header into words, so that `ClientNo2` gives client, no and 2."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text[:2000])
    return re.findall(r"[0-9]+|[^\W0-9_]+", text.casefold())


@dataclass(frozen=True, eq=False)
class Column:
    header: str
    sheet: Sheet
    place: int
    rows: pl.Series
    """Which of the sheet's rows it covers."""

    @cached_property
    def words(self) -> list[str]:
        return words_of(self.header)

    @cached_property
    def says_total(self) -> bool:
        """Whether its header calls it a total. A question may ask how many "in total"."""
        return any(
            word in _TOTAL_WORDS and before != "in"
            for before, word in zip(["", *self.words], self.words, strict=False)
        )

    @cached_property
    def shape(self) -> tuple[str, ...]:
        """Its header's words with a mark for each number, which the items of one form share."""
        return tuple("#" if word.isdigit() else word for word in self.words)

    @cached_property
    def said(self) -> list[str]:
        """The words of its header, and of any description, such as a variable's label."""
        return [*self.words, *words_of(self.sheet.descriptions.get(self.place, ""))]

    @cached_property
    def labels(self) -> dict[str, str]:
        return self.sheet.value_labels.get(self.place, {})

    @cached_property
    def cells(self) -> pl.Series:
        """The text of each cell, or null where it holds no value."""
        values, places = distinct(self.sheet.column(self.place).filter(self.rows))
        kept = [None if len(v) < 9 and is_missing(v, ()) else tidy_label(v) for v in values]
        return pl.Series(kept, dtype=pl.String).gather(places)

    @cached_property
    def counts(self) -> dict[str, int]:
        """How often each value occurs, in the order of the file. Only the first 2,000 are kept."""
        found = self.cells.drop_nulls().alias("value").to_frame()
        return dict(found.group_by("value", maintain_order=True).len().head(_MOST_LOOKED_AT).rows())

    @cached_property
    def numbers(self) -> dict[float, int]:
        found: dict[float, int] = {}
        for text, n in self.counts.items():
            if (value := number(text)) is not None:
                found[value] = found.get(value, 0) + n
        return found

    @cached_property
    def as_numbers(self) -> NDArray[np.float64]:
        """The number in each row, or NaN."""
        return self.mapped({text: number(text) for text in self.counts})

    def mapped(self, values: Mapping[str, float | None]) -> NDArray[np.float64]:
        """Returns the value that each row's cell stands for, or NaN."""
        if not values:
            return np.full(len(self.cells), np.nan)
        return self.cells.replace_strict(values, default=None, return_dtype=pl.Float64).to_numpy()

    def is_recoding_of(self, other: "Column") -> bool:
        """Whether each of its values goes with one of the other's, as a label with its code."""
        is_alike = self.rows.equals(other.rows) and self.n_filled == other.n_filled
        return is_alike and n_combinations([self, other]) == self.n_different == other.n_different

    @cached_property
    def n_filled(self) -> int:
        return len(self.cells) - self.cells.null_count()

    @cached_property
    def n_different(self) -> int:
        return self.cells.drop_nulls().n_unique()

    def share(self, pattern: str) -> float:
        return float(self.cells.str.contains(pattern).sum()) / max(self.n_filled, 1)

    @property
    def is_numeric(self) -> bool:
        return 0 < 0.9 * sum(self.counts.values()) <= sum(self.numbers.values())

    @cached_property
    def holds_dates(self) -> bool:
        """Whether it holds dates. A bare number is one only under a header that says so."""
        is_named = "date" in self.header.casefold() or "dt" in self.words
        if self.is_numeric and (not is_named or self.sheet.day_zero):
            return is_named and min(self.numbers) > 3000
        values = list(self.counts)[:200]
        real = [v for v, no in zip(values, stand_for_no_date(values), strict=True) if not no]
        return 0 < 0.7 * len(real) <= sum(any(readings_of(value)) for value in real)


def columns_of(sheet: Sheet) -> list[Column]:
    """Returns the columns that have a header, over the rows that could be a person's."""
    rows = pl.repeat(True, len(sheet.lines), eager=True)
    if unusable := sorted({*sheet.faults, *not_respondents(sheet)}):
        rows = rows.scatter(unusable, False)
    return [Column(header, sheet, n, rows) for n, header in enumerate(sheet.headers) if header]


def without_descriptions(sheet: Sheet) -> Sheet:
    """Drops the first row if it has words above every column of numbers."""
    if len(sheet.lines) < 2 or sheet.record_ids:
        return sheet
    above_numbers = []
    for place in range(min(len(sheet.headers), 200)):
        first, *rest = (cell or "" for cell in sheet.column(place).head(20))
        if number(first.strip()) is not None or any(readings_of(first)):
            return sheet
        if not is_missing(first, ()) and any(number(cell.strip()) is not None for cell in rest):
            above_numbers.append(first)
    return sheet.without_first_row() if len(set(above_numbers)) > 1 else sheet


def n_combinations(columns: list[Column]) -> int:
    """Counts the different rows of these columns, among those where the first is filled."""
    table = pl.DataFrame({str(n): each.cells for n, each in enumerate(columns)})
    return table.drop_nulls("0").n_unique()


def is_steady_within(column: Column, person: Column) -> bool:
    """Whether nearly every person has one value of it."""
    table = pl.DataFrame({"person": person.cells, "value": column.cells}).drop_nulls()
    return table.n_unique() <= 1.1 * table["person"].n_unique()


def is_fixed_within(column: Column, person: Column) -> bool:
    """Whether each person has one value of it, given on each of their rows."""
    table = pl.DataFrame({"person": person.cells, "value": column.cells}).drop_nulls()
    return table.n_unique() == table["person"].n_unique() < 0.9 * len(table)
