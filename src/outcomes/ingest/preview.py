"""Shows how a file's columns would be read, without loading it."""

from collections.abc import Iterator
from pathlib import Path

from outcomes.ingest.plan import Planner
from outcomes.ingest.readers import read_sheets

NOT_STORED = "not stored"


def columns_read(path: Path, planner: Planner) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Yields each sheet's name for messages, with each header and what it would be read as."""
    for sheet in read_sheets(path, planner):
        place = sheet.place(planner.file)
        uses = planner.plan(sheet.headers, sheet.name, place).uses()
        rows = []
        for index, header in enumerate(sheet.headers):
            nearest = None if index in uses else planner.suggestion(header)
            unused = f"{NOT_STORED} (nearest name: {nearest})" if nearest else NOT_STORED
            rows.append((header[:60], ", ".join(uses.get(index, [unused]))))
        yield place, rows
