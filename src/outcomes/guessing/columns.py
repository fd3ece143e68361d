"""A column as the guessing code sees it: the words of its header, and its values."""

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
    """Holds one column of a sheet, or some of its rows, with cached summaries of the values."""

    header: str
    sheet: Sheet
    index: int
    """This is the column's index among the sheet's headers."""
    rows: pl.Series
    """This is true for each of the sheet's rows that the column covers."""

    @cached_property
    def words(self) -> list[str]:
        return words_of(self.header)

    @cached_property
    def says_total(self) -> bool:
        """Returns whether the header calls the column a total.

        The words "in total" do not count, since a question may ask how many there were in total.
        """
        return any(
            word in _TOTAL_WORDS and before != "in"
            for before, word in zip(["", *self.words], self.words, strict=False)
        )

    @cached_property
    def shape(self) -> tuple[str, ...]:
        """Returns the header's words with # for each number. The items of a form share this."""
        return tuple("#" if word.isdigit() else word for word in self.words)

    @cached_property
    def all_words(self) -> list[str]:
        """Returns the words of the header and of any description, such as a variable's label."""
        return [*self.words, *words_of(self.sheet.descriptions.get(self.index, ""))]

    @cached_property
    def labels(self) -> dict[str, str]:
        return self.sheet.value_labels.get(self.index, {})

    @cached_property
    def cells(self) -> pl.Series:
        """Returns the text of each cell, or null where it holds no value."""
        values, value_indexes = distinct(self.sheet.column(self.index).filter(self.rows))
        kept = [None if len(v) < 9 and is_missing(v, ()) else tidy_label(v) for v in values]
        return pl.Series(kept, dtype=pl.String).gather(value_indexes)

    @cached_property
    def counts(self) -> dict[str, int]:
        """Counts how often each of the first 2,000 distinct values occurs, in the file's order."""
        found = self.cells.drop_nulls().alias("value").to_frame()
        return dict(found.group_by("value", maintain_order=True).len().head(_MOST_LOOKED_AT).rows())

    @cached_property
    def numbers(self) -> dict[float, int]:
        """Counts how often each numeric value occurs."""
        found: dict[float, int] = {}
        for text, n in self.counts.items():
            if (value := number(text)) is not None:
                found[value] = found.get(value, 0) + n
        return found

    @cached_property
    def as_numbers(self) -> NDArray[np.float64]:
        """Returns the number in each row, or NaN if there is none."""
        return self.mapped({text: number(text) for text in self.counts})

    def mapped(self, values: Mapping[str, float | None]) -> NDArray[np.float64]:
        """Returns the value that each row's cell stands for, or NaN."""
        if not values:
            return np.full(len(self.cells), np.nan)
        return self.cells.replace_strict(values, default=None, return_dtype=pl.Float64).to_numpy()

    def is_recoding_of(self, other: "Column") -> bool:
        """Returns whether the two columns' values pair off one to one, as labels and codes do."""
        is_alike = self.rows.equals(other.rows) and self.n_filled == other.n_filled
        return is_alike and n_combinations([self, other]) == self.n_distinct == other.n_distinct

    @cached_property
    def n_filled(self) -> int:
        return len(self.cells) - self.cells.null_count()

    @cached_property
    def n_distinct(self) -> int:
        return self.cells.drop_nulls().n_unique()

    def share(self, pattern: str) -> float:
        """Returns the share of the filled cells that match a regular expression."""
        return float(self.cells.str.contains(pattern).sum()) / max(self.n_filled, 1)

    @property
    def is_numeric(self) -> bool:
        return 0 < 0.9 * sum(self.counts.values()) <= sum(self.numbers.values())

    @cached_property
    def holds_dates(self) -> bool:
        """Returns whether the column holds dates. Bare numbers count only if the header says so."""
        is_named = "date" in self.header.casefold() or "dt" in self.words
        if self.is_numeric and (not is_named or self.sheet.day_zero):
            return is_named and min(self.numbers) > 3000
        values = list(self.counts)[:200]
        real = [
            v for v, is_blank in zip(values, stand_for_no_date(values), strict=True) if not is_blank
        ]
        return 0 < 0.7 * len(real) <= sum(any(readings_of(value)) for value in real)


def columns_of(sheet: Sheet) -> list[Column]:
    """Returns the columns that have a header, without faulty rows, previews and spam."""
    rows = pl.repeat(True, len(sheet.lines), eager=True)
    if unusable := sorted({*sheet.faults, *not_respondents(sheet)}):
        rows = rows.scatter(unusable, False)
    return [Column(header, sheet, n, rows) for n, header in enumerate(sheet.headers) if header]


def without_descriptions(sheet: Sheet) -> Sheet:
    """Drops the first row if it seems to describe the columns.

    Such a row has no number or date, and has different words above at least two columns of numbers.
    """
    if len(sheet.lines) < 2 or sheet.record_ids:
        return sheet
    above_numbers = []
    for index in range(min(len(sheet.headers), 200)):
        first, *rest = (cell or "" for cell in sheet.column(index).head(20))
        if number(first.strip()) is not None or any(readings_of(first)):
            return sheet
        if not is_missing(first, ()) and any(number(cell.strip()) is not None for cell in rest):
            above_numbers.append(first)
    return sheet.without_first_row() if len(set(above_numbers)) > 1 else sheet


def n_combinations(columns: list[Column]) -> int:
    """Counts the distinct combinations of these columns' values, where the first is filled."""
    table = pl.DataFrame({str(n): column.cells for n, column in enumerate(columns)})
    return table.drop_nulls("0").n_unique()


def is_nearly_fixed_within(column: Column, person: Column) -> bool:
    """Returns whether nearly every person has only one value in the column."""
    table = pl.DataFrame({"person": person.cells, "value": column.cells}).drop_nulls()
    return table.n_unique() <= 1.1 * table["person"].n_unique()


def is_fixed_within(column: Column, person: Column) -> bool:
    """Returns whether each person has only one value in the column, repeated over their rows."""
    table = pl.DataFrame({"person": person.cells, "value": column.cells}).drop_nulls()
    return table.n_unique() == table["person"].n_unique() < 0.9 * len(table)
