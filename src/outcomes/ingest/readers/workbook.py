"""Finds an .xlsx file's merged cells, hidden rows, and formulas with no saved result.

The library that reads the values gives none of these. Rows and columns count from 0.
"""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from outcomes.ingest import limits

_ADDRESS = rb"([A-Z]{1,3})([0-9]{1,9})"
_CELL = re.compile(rb"""\sr=["']""" + _ADDRESS + rb"""["']""")
_MERGED = re.compile(rb"""mergeCell ref=["']""" + _ADDRESS + b":" + _ADDRESS)
_HIDDEN = re.compile(rb"""row [^<>]{0,400}?hidden=["'](?:1|true)""")
_HAS_FORMULA = re.compile(rb"[<:]f[ >/]")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c ([^<>]{0,400})>\s*<(?:\w+:)?f\b[^<>]{0,400}?(?:/>|>[^<]*+</[\w:]+>)\s*"
    rb"(?:<(?:\w+:)?v>([^<]*+))?"
)


@dataclass
class Layout:
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """Each merged range is given as its first row, first column, last row and last column."""
    n_hidden_rows: int = 0
    no_result: dict[int, int] = field(default_factory=dict)
    """For each column, this gives the first row with a formula whose result was never saved."""
    zero_result: dict[int, int] = field(default_factory=dict)
    """For each column, this gives the first row with a formula whose saved result is 0."""
    has_results: bool = False


def layouts_of(path: Path, file: str) -> dict[str, Layout]:
    """Returns the layout of each sheet, by the sheet's name.

    Raises UserError if a sheet's rows times its columns is too large, since the library that reads
    the values allocates that whole rectangle.
    """
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.check(size, limits.MOST_DOCUMENT_BYTES, "bytes once unpacked", file)
        parts = {
            name.rpartition("/")[2]: _layout(archive, name, file)
            for name in archive.namelist()
            if "worksheets/" in name and not name.endswith(".rels")
        }
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    # Some programs save 0 for every formula, and ask whoever opens the file to calculate it.
    needs_recalculation = any(
        setting.get("fullCalcOnLoad") in ("1", "true") for setting in book.iterfind(".//{*}calcPr")
    )
    if needs_recalculation and not any(layout.has_results for layout in parts.values()):
        for layout in parts.values():
            layout.no_result = layout.zero_result | layout.no_result
    targets = {link.get("Id"): link.get("Target", "").rpartition("/")[2] for link in links}
    return {
        sheet.get("name", ""): parts.get(targets.get(link, ""), Layout())
        for sheet in book.iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def _layout(archive: zipfile.ZipFile, name: str, file: str) -> Layout:
    layout, width, height = Layout(), 0, 0
    for block in _blocks(archive, name):
        cells = _CELL.findall(block)
        width = max(
            [width, *(_column_index(letters) + 1 for letters in {column for column, _ in cells})]
        )
        height = max([height, *map(int, {row for _, row in cells})])
        layout.n_hidden_rows += len(_HIDDEN.findall(block)) if b"hidden=" in block else 0
        layout.merged += [
            (int(top) - 1, _column_index(left), int(bottom) - 1, _column_index(right))
            for left, top, right, bottom in _MERGED.findall(block)
        ]
        if not _HAS_FORMULA.search(block):
            continue
        for attributes, result in _FORMULA.findall(block):
            is_text = b'"str"' in attributes
            if result != b"0" and (result or is_text):
                layout.has_results = True
            elif address := _CELL.search(b" " + attributes):
                found = layout.zero_result if result else layout.no_result
                found.setdefault(_column_index(address[1]), int(address[2]) - 1)
    limits.check(width * height, limits.MOST_SHEET_CELLS, "cells in a sheet", file)
    return layout


def _blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Yields a sheet's XML in blocks, each ending with a whole row unless a row is very long."""
    rest = b""
    with archive.open(name) as member:
        while block := member.read(1 << 22):
            block = rest + block
            end = block.rfind(b"row>") + 1 or block.rfind(b">") + 1 or len(block)
            yield block[:end]
            rest = block[end:]
    yield rest


def _column_index(letters: bytes) -> int:
    """Converts a column's letters to its index, so that A is 0 and AA is 26."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1
