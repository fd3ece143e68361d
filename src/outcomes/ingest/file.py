"""Reading one file from end to end, and the checks that refuse it whole."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from outcomes.documents import digest
from outcomes.errors import UserError
from outcomes.ingest.cells import folded
from outcomes.ingest.frame import A_FEW, MOST_INVALID, Frame, frame_of
from outcomes.ingest.plan import Plan, Planner
from outcomes.ingest.readers import read_sheets
from outcomes.ingest.sheet import Sheet
from outcomes.ingest.tables import tables_of
from outcomes.instruments.definition import plain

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
            raise _no_items(place, frame.item_names, planner)
        notes += sheet.notes + _notes(sheet, plan, frame, planner)
        frames.append(frame)
        places.append(place)
    if not frames:
        raise _no_items(planner.file, [h for sheet in sheets for h in sheet.headers], planner)
    del sheets, sheet
    _refuse_if_often_invalid(frames, places, planner)
    n_rows = sum(len(frame.rows) for frame in frames)
    if not n_rows:
        raise UserError(f"{planner.file} has a header but no rows. Export it again, or remove it.")
    return FileContents(tables_of(frames), n_rows, outlines, list(dict.fromkeys(notes)))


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


def _no_items(place: str, names: Sequence[str], planner: Planner) -> UserError:
    names = [name for name in names if name]
    numbered = [name for name in names if name.endswith("1")]
    pattern = f"{numbered[0][:40].rstrip('1').rstrip('0')}{{n}}" if numbered else "Q{n}"
    guess = planner.suggestion(numbered[0]) if numbered else None
    owners = [each.id for each in planner.instruments.values() if guess in each.positions]
    return UserError(
        f"{place}: nothing is a known item among "
        f"{', '.join(n[:30] for n in names[:8]) or 'no headers'}"
        f"{' ...' if len(names) > 8 else ''}. Map the columns in outcomes.yml, as in "
        f'`item_columns: {{{[*owners, "INSTRUMENT"][0]}: "{pattern}"}}`, or define the instrument '
        "in instruments/. `outcomes instruments` lists the known ones."
    )


def _notes(sheet: Sheet, plan: Plan, frame: Frame, planner: Planner) -> list[str]:
    found = defaultdict(set)
    for column in frame.answers:
        found[column.name[0]].add(column.name[1])
    notes = [] if found else ["no column is a known item, so only attributes were read"]
    for name, items in found.items():
        asked = planner.instruments[name].asked
        if lacking := [
            item.name for item in asked if item.kind == "item" and item.name not in items
        ]:
            notes.append(f"{name}: nothing for {_some(lacking)}")
    if unknown := [n for n in frame.item_names if not planner.items_named(n, sheet.name)]:
        notes.append(
            f"not known as items, and not stored: {_some([n or '(blank)' for n in unknown])}"
        )
    for name, headers in planner.reading.columns.items():
        if name not in plan.fields | plan.attributes | dict.fromkeys(["item", "response"]):
            notes.append(f"no column '{headers[0]}' for {name}")
    return notes


def _some(names: list[str]) -> str:
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return ", ".join(name[:40] for name in names[:5]) + more


def _refuse_if_often_invalid(frames: Sequence[Frame], places: list[str], planner: Planner) -> None:
    """Instrument by instrument, so that a long one cannot hide a short one's fault."""
    given: dict[str, int] = defaultdict(int)
    invalid: dict[str, int] = defaultdict(int)
    examples: dict[str, str] = {}
    for frame, place in zip(frames, places, strict=True):
        usable = frame.rows["reason"].is_null().to_numpy()
        for column in frame.answers:
            key, instrument = planner.answer_key(column.name), column.name[0]
            rows, at = column.given()
            bad = ~np.array([key.is_valid(answer) for answer in column.answers], bool)[at]
            bad &= usable[rows]
            given[instrument] += int(usable[rows].sum())
            invalid[instrument] += int(bad.sum())
            if bad.any() and instrument not in examples:
                answer = column.answers[at[bad.argmax()]]
                value = answer.text if answer.response is None else plain(answer.response)
                allowed = ", ".join(str(plain(choice.response)) for choice in key.item.choices)
                examples[instrument] = (
                    f"{place}, line {frame.rows['line'][int(rows[bad.argmax()])]}, column "
                    f"'{column.header}': '{str(value)[:40]}' is not one of {allowed}"
                )
    for name, count in invalid.items():
        if count > max(A_FEW, MOST_INVALID * given[name]):
            raise UserError(
                f"{examples[name]}. {count:,} of the {given[name]:,} answers to {name} are "
                "invalid, "
                "over 5%, so the file is refused whole. If its codes are shifted, add "
                f"`codes_start_at: {{{name}: 1}}` (or 0) to outcomes.yml; if a code means no "
                "answer, list it under `missing_codes`."
            )
