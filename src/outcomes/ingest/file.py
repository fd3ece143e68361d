"""Reading one file from end to end."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from outcomes.documents import digest
from outcomes.errors import UserError
from outcomes.ingest.cells import folded
from outcomes.ingest.frame import frame_of
from outcomes.ingest.plan import Planner
from outcomes.ingest.readers import read_sheets
from outcomes.ingest.remarks import invalid_answers, no_items, notes_on
from outcomes.ingest.tables import tables_of

Outline = dict[str, Any]
"""A sheet's `name`, `headers` and, if it is long, `item_names`: all that a plan depends on."""


@dataclass(frozen=True)
class FileContents:
    tables: dict[str, pl.DataFrame]
    n_rows: int
    outlines: list[Outline]
    notes: list[str]


def read_file(path: Path, planner: Planner) -> FileContents:
    """Raises UserError if the file cannot be used at all."""
    sheets = read_sheets(path, planner)
    outlines: list[Outline] = []
    frames, notes, places = [], [], []
    for sheet in sheets:
        place = sheet.place(planner.file)
        outlines.append({"name": sheet.name, "headers": [], "item_names": []})
        wanted = [folded(name) for name in planner.reading.sheets]
        if wanted and sheet.name and folded(sheet.name) not in wanted:
            continue
        plan = planner.plan(sheet.headers, sheet.name, place)
        has_answers = bool(plan.items or plan.is_long)
        if planner.header_score(sheet.headers) or has_answers:
            outlines[-1]["headers"] = sheet.headers
        if not has_answers and not (plan.attributes and "person_id" in plan.fields):
            notes.append(f"sheet '{sheet.name}' was left out: no column is a known item")
            continue
        if "person_id" not in plan.fields:
            header = planner.reading.columns.get("person_id", ["person_id"])[0]
            raise planner.no_column(place, "person_id", sheet.headers, header)
        frame = frame_of(sheet, plan, planner)
        outlines[-1]["item_names"] = frame.item_names
        outlines[-1]["has_value_labels"] = any(
            column in sheet.value_labels for column in plan.fields.get("occasion", [])
        )
        if plan.is_long and len(frame.rows) and not frame.answers:
            raise no_items(place, frame.item_names, planner)
        notes += [*sheet.notes, *notes_on(sheet, plan, frame, planner)]
        frames.append(frame)
        places.append(place)
    if not frames:
        raise no_items(planner.file, [h for sheet in sheets for h in sheet.headers], planner)
    del sheets, sheet
    notes += invalid_answers(frames, places, planner)
    n_rows = sum(len(frame.rows) for frame in frames)
    if not n_rows:
        raise UserError(f"{planner.file} has a header but no rows. Export it again, or remove it.")
    return FileContents(
        tables_of(frames, planner.occasions), n_rows, outlines, list(dict.fromkeys(notes))
    )


def plan_digest(outlines: Sequence[Outline], planner: Planner) -> str:
    """Changes when the settings or instruments would read these sheets in another way."""
    reading = planner.reading
    parts: list[object] = [reading.values, reading.missing_codes, reading.sheets, reading.encoding]
    for outline in outlines:
        try:
            plan = planner.plan(outline["headers"], outline["name"], planner.file)
            named = [planner.items_named(item, outline["name"]) for item in outline["item_names"]]
        except UserError as error:
            return digest(str(error))
        keys = [planner.answer_key(n) for names in (*plan.items.values(), *named) for n in names]
        parts += [
            [plan.fields, plan.attributes, plan.items, named],
            [[(c.response, c.label, c.loinc) for c in key.item.choices] for key in keys],
            [(key.first_code, key.is_already_reversed) for key in keys],
            "date" in plan.fields and reading.date_order,
            folded(outline["name"] or "") in map(folded, planner.occasions),
            outline.get("has_value_labels") and planner.occasions,
        ]
    return digest(parts)
