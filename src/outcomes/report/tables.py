"""A table as data, so that one template draws it and it can be saved as CSV."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from outcomes.report.drawing import data_url
from outcomes.report.marts import Row
from outcomes.report.wording import precise, standing_of
from outcomes.serve.spreadsheets import guarded

HIDDEN = "*"
NOT_APPLICABLE = "–"


@dataclass(frozen=True)
class Cell:
    text: str
    number: float | None = None
    """The CSV has this in place of the text."""
    direction: str = ""
    """This is "better" or "worse" if the text says so, and gives the text its colour."""
    link: str | None = None
    detail: str = ""
    """This stands under the text, in smaller type."""


@dataclass(frozen=True)
class Table:
    title: str
    headings: list[str]
    rows: list[list[Cell]]
    note: str = ""

    def __bool__(self) -> bool:
        return bool(self.rows)

    @property
    def is_wide(self) -> bool:
        """Says whether the table is too wide for a phone, where each row is then stacked."""
        return sum(max(map(len, heading.split())) + 2 for heading in self.headings) > 36

    @property
    def text_columns(self) -> set[int]:
        """Returns the indexes of the columns that hold text, which are aligned to the left."""
        return {
            index
            for row in self.rows
            for index, cell in enumerate(row)
            if cell.number is None and cell.text not in (HIDDEN, NOT_APPLICABLE)
        }

    @property
    def csv_url(self) -> str:
        file = io.StringIO()
        csv.writer(file).writerows(
            [map(guarded, self.headings), *(map(_csv_text, row) for row in self.rows)]
        )
        # Without a byte order mark, Excel reads UTF-8 as Windows-1252.
        return data_url("text/csv", file.getvalue().encode("utf-8-sig"))


def table_of(title: str, rows: Sequence[Mapping[str, Cell | str]], note: str = "") -> Table:
    """Builds a table from rows that map headings to cells.

    A column is left out if every cell in it is "not applicable".
    """
    cells = [
        {name: Cell(value) if isinstance(value, str) else value for name, value in row.items()}
        for row in rows
    ]
    headings = [
        name
        for name in next(iter(cells), {})
        if any(row[name].text != NOT_APPLICABLE for row in cells)
    ]
    return Table(title, headings, [[row[name] for name in headings] for row in cells], note)


def _csv_text(cell: Cell) -> str:
    if cell.number is not None:
        return f"{cell.number:.6f}".rstrip("0").rstrip(".")
    if cell.detail:
        return guarded(f"{cell.text} ({cell.detail})")
    return "" if cell.text == NOT_APPLICABLE else guarded(cell.text)


def number_cell(value: float | None, format_spec: str = ",") -> Cell:
    """Returns a cell for a number, or a dash for None.

    A negative number has an ASCII minus, which a spreadsheet reads as part of the number.
    """
    return (
        Cell(NOT_APPLICABLE) if value is None else Cell(precise(value, format_spec), float(value))
    )


def cell(row: Row | None, column: str, format_spec: str = ",", applies: bool = True) -> Cell:
    """Returns a cell for one figure in a mart's row.

    In a public mart, a figure that applies but is null was hidden for privacy, and shows as a star.
    """
    if row is None or not applies:
        return Cell(NOT_APPLICABLE)
    return (
        Cell(HIDDEN)
        if row[column] is None and row["is_rounded"]
        else number_cell(row[column], format_spec)
    )


def share(row: Row | None, column: str, applies: bool = True) -> Cell:
    return cell(row, column, ".0%", applies)


def signal_cell(row: Row | None) -> Cell:
    """Returns a cell with the verdict in a row of service_outcomes or of comparisons."""
    standing = standing_of(row) if row else None
    if standing is None:
        return Cell("not compared")
    if standing == "none":
        return Cell("as expected")
    if standing in ("above", "below"):
        return Cell(f"{standing} the others", detail="but they can vary this much")
    return Cell(f"{standing} than expected", direction=standing)
