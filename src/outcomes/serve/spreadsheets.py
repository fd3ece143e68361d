"""CSV and Excel in which a user's text stays text."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, BinaryIO

import polars as pl
import pyarrow as pa

SHEET_ROWS = 1_048_575
CELL_CHARACTERS = 32_767
_CUT = " [cut short]"
_FORMULA = r"^\s*[=+\-@]|^[\t\r]"
_NUMBER = r"^[-+]?[0-9]+(\.[0-9]+)?$"


def plain_frame(batch: pa.RecordBatch) -> pl.DataFrame:
    """Returns a batch as a frame, with lists and the like as text, and columns named 0, 1, 2."""
    columns = [
        column
        if pa.types.is_integer(column.type)
        or pa.types.is_floating(column.type)
        or pa.types.is_boolean(column.type)
        or pa.types.is_string(column.type)
        or pa.types.is_date(column.type)
        or pa.types.is_timestamp(column.type)
        or pa.types.is_decimal(column.type)
        else pa.array(
            [None if value is None else str(value) for value in column.to_pylist()], pa.string()
        )
        for column in batch.columns
    ]
    return pl.DataFrame({str(place): column for place, column in enumerate(columns)})


def guarded(text: str) -> str:
    """Returns one cell of CSV as `write_csv` would write it."""
    return f"'{text}" if re.search(_FORMULA, text) and not re.search(_NUMBER, text) else text


def write_csv(batches: pa.RecordBatchReader, file: BinaryIO) -> None:
    """Writes CSV, with an apostrophe before any text that a spreadsheet would run as a formula."""
    text = pl.col(pl.String)
    is_risky = text.str.contains(_FORMULA) & ~text.str.contains(_NUMBER)
    safe = pl.when(~is_risky).then(text).otherwise(text.str.replace("^", "'"))
    header = pl.DataFrame([batches.schema.names], orient="row")
    for frame in (each for frames in ([header], map(plain_frame, batches)) for each in frames):
        content = frame.with_columns(safe).write_csv(
            include_header=False, datetime_format="%Y-%m-%d %H:%M:%S"
        )
        file.write(content.encode())


def write_workbook(tables: Iterable[tuple[str, pa.RecordBatchReader]], path: Path) -> list[str]:
    """Writes a sheet for each table, and returns a note on any cell that was cut.

    A table that is too long for a sheet carries on in the next.
    """
    import xlsxwriter

    notes = []

    def write_text(sheet: Any, row: int, column: int, text: str, *style: object) -> Any:
        # Excel counts in UTF-16. The writer would give up on the rest of the row.
        if (
            len(text) > CELL_CHARACTERS / 2
            and len(units := text.encode("utf-16-le")) > 2 * CELL_CHARACTERS
        ):
            text = units[: 2 * (CELL_CHARACTERS - len(_CUT))].decode("utf-16-le", "ignore") + _CUT
            notes.append(f"in {sheet.name}, text was cut to Excel's {CELL_CHARACTERS:,} characters")
        return sheet.write_string(row, column, text, *style)

    options = {
        "constant_memory": True,
        "tmpdir": str(path.parent),
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "nan_inf_to_errors": True,
        "remove_timezone": True,
        "use_zip64": True,
        "default_date_format": "yyyy-mm-dd",
    }
    with xlsxwriter.Workbook(path, options) as workbook:
        bold = workbook.add_format({"bold": True})

        def new_sheet(name: str, columns: list[str]) -> xlsxwriter.worksheet.Worksheet:
            titles = (name[:31] if n == 1 else f"{name[:27]}_{n}" for n in range(1, 1000))
            sheet = workbook.add_worksheet(
                next(t for t in titles if not workbook.get_worksheet_by_name(t))
            )
            # Even with strings_to_formulas off, `write` takes {=...} for an array formula.
            sheet.add_write_handler(str, write_text)
            sheet.write_row(0, 0, columns, bold)
            sheet.freeze_panes(1, 0)
            return sheet

        for name, batches in tables:
            sheet, place = new_sheet(name, batches.schema.names), 0
            for row in (row for batch in batches for row in plain_frame(batch).iter_rows()):
                if place == SHEET_ROWS:
                    sheet, place = new_sheet(name, batches.schema.names), 0
                place += 1
                sheet.write_row(place, 0, row)
    return notes
