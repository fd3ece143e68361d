"""A return as a workbook that a funder can read."""

import io
from typing import Any

import polars as pl

_FIGURES = [
    ("Standard", "standard_name", 24, None),
    ("Indicator", "name", 44, None),
    ("Service", "service", 20, None),
    ("Period", "period", 12, None),
    ("Met", "n_met", 9, "#,##0"),
    ("Out of", "n_in_rate", 9, "#,##0"),
    ("Rate", "rate", 9, "0.0%"),
    ("Low", "rate_low", 9, "0.0%"),
    ("High", "rate_high", 9, "0.0%"),
    ("Missing", "n_missing", 9, "#,##0"),
    ("With an estimate for the missing", "estimated_rate", 15, "0.0%"),
    ("If none of the missing met it", "rate_if_missing_not_met", 15, "0.0%"),
    ("Too soon to tell", "n_pending", 10, "#,##0"),
    ("Target", "target", 9, "0.0%"),
    ("Benchmark", "benchmark", 12, "0.0%"),
    ("Rule", "rule", 44, None),
]
"""Each column has a heading, its name in the mart, a width and a format for numbers."""
_DEFINITIONS = [
    ("Standard", "standard_name", 24, None),
    ("Indicator", "name", 44, None),
    ("Definition", "definition", 80, None),
    ("Period", "counted_by", 18, None),
    ("Source of the benchmark", "benchmark_source", 26, None),
    ("Note", "standard_note", 60, None),
]


def workbook_of(figures: pl.DataFrame, about: list[str]) -> bytes:
    """Lays out rows of `indicator_rates`, their definitions, and the lines of `about` on top.

    A column that the rows lack is left out.
    """
    import xlsxwriter

    rows = figures.with_columns(
        pl.col("service").fill_null("All services"),
        pl.col("period").replace("all", "All time"),
    )
    if "is_by_start" in rows:
        words = {True: "By date of starting", False: "By date of ending"}
        rows = rows.with_columns(counted_by=pl.col("is_by_start").replace_strict(words))
    definitions = rows.sort("position").unique("position", maintain_order=True)
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        _add_sheet(book, "Indicators", about, _FIGURES, rows)
        _add_sheet(book, "Definitions", about[:1], _DEFINITIONS, definitions)
    return file.getvalue()


def _add_sheet(
    book: Any, name: str, about: list[str], columns: list[Any], rows: pl.DataFrame
) -> None:
    sheet, top = book.add_worksheet(name), len(about) + 1
    columns = [column for column in columns if column[1] in rows]
    for place, line in enumerate(about):
        style = {"bold": True, "font_size": 14} if place == 0 else {}
        sheet.write_string(place, 0, line, book.add_format(style))
    for column, (heading, source, width, numbers) in enumerate(columns):
        side = {"align": "right" if numbers else "left", "valign": "top", "text_wrap": True}
        title = book.add_format(side | {"bold": True, "bottom": 1, "bg_color": "#F2F5F7"})
        style = book.add_format(side | ({"num_format": numbers} if numbers else {}))
        sheet.set_column(column, column, width)
        sheet.write_string(top, column, heading, title)
        # `write` would take a name that begins with an equals sign for a formula.
        write = sheet.write_number if numbers else sheet.write_string
        for place, value in enumerate(rows[source], top + 1):
            if value is not None:
                write(place, column, value, style)
    sheet.autofilter(top, 0, top + len(rows), len(columns) - 1)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
