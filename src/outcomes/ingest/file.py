"""Reads one whole file into the tables of a load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import polars as pl

from outcomes.documents import digest
from outcomes.errors import UserError
from outcomes.ingest.answers import starts_with_descriptions
from outcomes.ingest.cells import folded
from outcomes.ingest.frame import Frame, frames_of
from outcomes.ingest.plan import Plan, Planner
from outcomes.ingest.readers import read_sheets
from outcomes.ingest.remarks import no_items_error, notes_on
from outcomes.ingest.sheet import Sheet
from outcomes.ingest.tables import VISIT, tables_of
from outcomes.ingest.validity import invalid_answers
from outcomes.settings.schema import EPISODE_FIELDS

Outline = dict[str, Any]
"""An outline holds all that a sheet's plan depends on.

That is the sheet's `name`, its `headers` and, if it has a row for each answer, its `item_names`.
"""


@dataclass(frozen=True)
class FileContents:
    """Holds the tables that were read from one file, with what is needed to check the load."""

    tables: dict[str, pl.DataFrame]
    n_rows: int
    outlines: list[Outline]
    notes: list[str]
    places: pl.DataFrame
    """This gives each usable row's service, before the rows of one visit are joined."""
    lines: pl.DataFrame
    """This gives the person on each line, whether or not the row could be used."""
    ends_in_newline: bool | None
    """This says whether the file ends with a line break. It is None except for delimited text."""
    ends_mid_row: bool


def read_file(path: Path, planner: Planner, was_accepted: bool = False) -> FileContents:
    """Reads a file into the tables of a load, or raises UserError if it cannot be used at all.

    If the file `was_accepted` before, a fault that leaves the rest of it sound gets only a note.
    """
    sheets = read_sheets(path, planner)
    outlines: list[Outline] = []
    by_sheet: dict[str, list[Frame]] = {}
    notes: list[str] = []
    for sheet in sheets:
        place = sheet.place(planner.file)
        outlines.append({"name": sheet.name, "headers": [], "item_names": []})
        if not is_wanted(sheet, planner):
            continue
        plan = planner.plan(sheet.headers, sheet.name, place)
        if planner.header_score(sheet.headers) or plan.has_answers:
            outlines[-1]["headers"] = sheet.headers
        is_of_people = bool(plan.attributes) or plan.has_only_episodes
        if not plan.has_answers and not (is_of_people and "person_id" in plan.fields):
            notes.append(f"sheet '{sheet.name}' was left out: no column is a known item")
            continue
        if planner.reading.one_row_per_person and plan.is_long:
            raise UserError(
                f"{place} has a row for each answer, so `one_row_per_person` cannot hold. "
                "Remove that setting for this file, and name the person's column."
            )
        if "person_id" not in plan.fields and not planner.reading.one_row_per_person:
            header = planner.reading.columns.get("person_id", ["person_id"])[0]
            raise planner.no_column(place, "person_id", sheet.headers, header)
        sheet = _without_uncalculated(sheet, plan, place, was_accepted)
        if starts_with_descriptions(sheet, plan, planner):
            sheet = sheet.without_first_row()
        frames = by_sheet[place] = frames_of(sheet, plan, planner)
        outlines[-1]["item_names"] = frames[0].item_names
        outlines[-1]["has_value_labels"] = any(
            column in sheet.value_labels for column in plan.fields.get("occasion", [])
        )
        if plan.is_long and len(sheet.lines) and not any(frame.answers for frame in frames):
            raise no_items_error(place, frames[0].item_names, planner)
        notes += [*sheet.notes, *notes_on(sheet, plan, frames, planner)]
    if not by_sheet:
        raise no_items_error(planner.file, [h for sheet in sheets for h in sheet.headers], planner)
    ends_in_newline, ends_mid_row = sheet.ends_in_newline, sheet.ends_mid_row
    del sheets, sheet
    notes += invalid_answers(by_sheet, planner, was_accepted)
    n_rows = sum(len(frames[0].rows) for frames in by_sheet.values())
    notes = notes if n_rows else ["it has a header and no rows yet"]
    tables = tables_of(list(by_sheet.values()), planner.occasions)
    n_joined = tables["visits"]["n_rows"].sum() - len(tables["visits"])
    if (
        n_joined > 0
        and len(by_sheet) == 1
        and not any(outline["item_names"] for outline in outlines)
    ):
        notes.append(
            f"{n_joined:,} of the rows repeat an earlier row's person and date or occasion, and "
            "count as one with it"
        )
    places = pl.concat(
        _visits_and_services(frame) for frames in by_sheet.values() for frame in frames
    )
    lines = pl.concat(frames[0].rows.select("line", "person_id") for frames in by_sheet.values())
    notes = list(dict.fromkeys(notes))
    return FileContents(
        tables, n_rows, outlines, notes, places, lines, ends_in_newline, ends_mid_row
    )


def _visits_and_services(frame: Frame) -> pl.DataFrame:
    """Returns each usable row's visit and service. An undated row takes its episode's start."""
    rows = frame.rows
    if frame.episodes is not None:
        opened = frame.episodes["referral_date"].fill_null(frame.episodes["treatment_start"])
        rows = rows.with_columns(pl.col("date").fill_null(opened))
    return rows.filter(pl.col("reason").is_null()).select(*VISIT, "service")


def is_wanted(sheet: Sheet, planner: Planner) -> bool:
    """Returns whether the `sheets` setting allows this sheet to be read."""
    wanted = [folded(name) for name in planner.reading.sheets]
    return not (wanted and sheet.name) or folded(sheet.name) in wanted


def _without_uncalculated(sheet: Sheet, plan: Plan, place: str, was_accepted: bool) -> Sheet:
    """Blanks the columns that hold formulas with no saved result, or raises UserError.

    Such a column is tolerated only if it is a total whose items are in the sheet too, or if the
    file was accepted before.
    """
    columns = [column for column in sheet.uncalculated if column in plan.uses()]
    targets = plan.targets()
    with_items = {t.instrument for held in targets.values() for t in held if not t.is_score}
    notes = []
    for column in columns:
        fault = (
            f"line {sheet.uncalculated[column]}, column '{sheet.headers[column]}': the cell is a "
            "formula with no saved result"
        )
        is_spare = any(t.is_score and t.instrument in with_items for t in targets.get(column, ()))
        if not is_spare and not was_accepted:
            raise UserError(f"{place}, {fault}. Open the workbook in Excel, and save it again.")
        notes.append(f"{fault}, so the column was read as blank")
    blank = pl.repeat(None, len(sheet.lines) if columns else 0, dtype=pl.String, eager=True)
    return replace(
        sheet,
        column=lambda column: blank if column in columns else sheet.column(column),
        notes=[*sheet.notes, *notes],
    )


def plan_digest(outlines: Sequence[Outline], planner: Planner) -> str:
    """Returns a hash of how the settings and instruments would have these sheets read.

    If the hash changes, the file would now be read in a different way.
    """
    reading = planner.reading
    parts: list[object] = [reading.values, reading.missing_codes, reading.sheets, reading.encoding]
    parts += [reading.person_ids == "per_service", reading.one_row_per_person]
    for outline in outlines:
        try:
            plan = planner.plan(outline["headers"], outline["name"], planner.file)
            named = planner.named_in_rows(outline["item_names"], outline["name"])
        except UserError as error:
            return digest(str(error))
        parts += [
            [repr(plan), named],
            [
                planner.key(t).rules
                for targets in (*plan.targets().values(), *named)
                for t in targets
            ],
            # A load may have been stored before the episode fields existed. Naming one of their
            # columns in the settings changes the digest, so that such a load is read again.
            [name for name in EPISODE_FIELDS if name in plan.fields and name in reading.columns],
            any(n.endswith("date") for part in (plan, *plan.waves.values()) for n in part.fields)
            and reading.date_order,
            folded(outline["name"] or "") in map(folded, planner.occasions),
            outline.get("has_value_labels") and planner.occasions,
            bool(plan.waves) and planner.occasions[:1],
        ]
    return digest(parts)
