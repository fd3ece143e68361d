"""Keeping a return as it was sent, and writing its workbook."""

import re
import shlex
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import polars as pl

from outcomes.build.dbt import Announce, quietly
from outcomes.build.refresh import Run
from outcomes.errors import UserError
from outcomes.files import now, replacing
from outcomes.jobs.job import job
from outcomes.jobs.outputs import write_outputs
from outcomes.store import returns as stored
from outcomes.store.loading import Loader
from outcomes.store.loads import Store
from outcomes.store.returns import saved_figures, saved_workbook
from outcomes.workspace import Workspace

if TYPE_CHECKING:
    from outcomes.serve.returns import Days

_EXACT = "The counts are exact, and a small one could point to a person. Do not publish them."
_ROUNDED = "Counts are rounded, and a blank may stand for a small count."
_TOO_SOON = (
    "Some figures have no rate, as it is too soon to tell for the people of that period. For the "
    "results that became known in it, save a return with --from and --to."
)


def save_return(
    workspace: Workspace,
    name: str,
    standard: str | None = None,
    period: str | None = None,
    is_public: bool = False,
    path: Path | None = None,
    announce: Announce = quietly,
    start: str | None = None,
    end: str | None = None,
) -> tuple[Run, Path]:
    """Keeps the indicators as they stand, and also returns the workbook that it wrote.

    With `start` and `end`, the return is of the results that became known between those days.
    """
    from outcomes.serve.returns import Days

    days = Days.of(start, end)
    if days and period:
        raise UserError("Give --period, or --from and --to, not both.")
    with job(workspace, announce=announce) as run:
        workbook = _save(run, name, standard, period, days, is_public, path)
        write_outputs(run)
    return run, workbook


def _save(
    run: Run,
    name: str,
    standard: str | None,
    period: str | None,
    days: "Days | None",
    is_public: bool,
    path: Path | None,
) -> Path:
    """Writes the workbook, and stores the exact figures even if the workbook has public ones."""
    from outcomes.build.returns import record_of
    from outcomes.serve.return_workbook import workbook_of
    from outcomes.serve.returns import episodes_of, figures_of

    workspace, store = run.workspace, run.loader.store
    if not name.strip() or len(name) > 100 or not name.isprintable():
        raise UserError("Give the return a name of 1 to 100 characters, such as 2025-Q3.")
    if name in saved_figures(store)["name"]:
        raise UserError(
            f"The return '{name}' is saved already, and stays. Use another name. If its workbook "
            f"is missing, run: outcomes returns write{workspace.option} {shlex.quote(name)}"
        )
    path = _free_place(workspace, name, path)
    run.update_marts()
    (exact, public), saved_at = figures_of(workspace, standard, period, days), now()
    record = record_of(workspace, store, name, set(exact["standard"]))
    about = _about(workspace, name, saved_at, exact["as_of"][0])
    about[-1] += " Low and High are the ends of the rate's 95% interval."
    about.append(_ROUNDED if is_public else _EXACT)
    shown = public if is_public else exact
    if days:
        record = replace(record, known_from=str(days.first), known_to=str(days.last))
        about.append(f"These are the results that became known from {days.period}.")
        shown = shown.drop("is_by_start")
    elif period and (exact["status_code"] == "all_pending").any():
        run.intake.warnings.append(_TOO_SOON)
    workbook = workbook_of(shown, about)
    named = {"name": pl.lit(name), "saved_at": pl.lit(saved_at)}
    # The draft comes first, so that a place that cannot be written saves nothing.
    with replacing(path) as draft:
        draft.write_bytes(workbook)
        stored.save_return(
            store,
            record,
            exact.with_columns(**named),
            episodes_of(workspace, standard, days).with_columns(**named),
            workbook,
        )
    run.update_marts()
    return path


def write_return(workspace: Workspace, name: str, path: Path | None = None) -> Path:
    """Writes a saved return's workbook as it was when it was saved, and returns its path."""
    with workspace.locked():
        return _write_again(workspace, Loader(workspace).store, name, path)


def _write_again(workspace: Workspace, store: Store, name: str, path: Path | None) -> Path:
    from outcomes.serve.returns import check_is_saved

    figures = saved_figures(store)
    check_is_saved(name, set(figures["name"]))
    path = _free_place(workspace, name, path)
    workbook = saved_workbook(store, name) or _from_figures(workspace, figures.filter(name=name))
    with replacing(path) as draft:
        draft.write_bytes(workbook)
    return path


def _from_figures(workspace: Workspace, figures: pl.DataFrame) -> bytes:
    """Returns a workbook for a return of version 0.3, which kept only the exact figures."""
    from outcomes.serve.return_workbook import workbook_of

    first = figures.row(0, named=True)
    about = [*_about(workspace, first["name"], first["saved_at"], first["as_of"]), _EXACT]
    rows = figures.with_columns(
        standard_name="standard",
        name="indicator",
        n_in_rate="n",
        position=pl.struct("standard", "indicator").rank("dense"),
    )
    return workbook_of(rows, about)


def _about(workspace: Workspace, name: str, saved_at: str, as_of: date | None) -> list[str]:
    return [
        f"{workspace.settings.report.title}: {name}",
        f"Saved {saved_at} UTC, from the records as they stood on {as_of or 'that day'}.",
    ]


def _free_place(workspace: Workspace, name: str, path: Path | None) -> Path:
    plain_name = re.sub(r"[^\w -]", "_", name)
    path = (path or workspace.root / "returns" / f"{plain_name}.xlsx").resolve()
    if path.suffix.lower() != ".xlsx":
        raise UserError(f"{path}: a return is an Excel workbook. End its name with .xlsx.")
    if path.exists():
        raise UserError(f"{path} exists, and may have been sent. Give another with --output.")
    if any(path.is_relative_to(x) for x in (workspace.inbox, workspace.store, workspace.build)):
        raise UserError(f"{path}: inbox/, store/ and build/ are ours. Use another folder.")
    return path
