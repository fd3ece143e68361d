"""The report, the site and the exports that follow a run."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from outcomes.build.publishing import published_stamp
from outcomes.build.refresh import Run
from outcomes.documents import digest
from outcomes.errors import UserError
from outcomes.files import read_json, write_json
from outcomes.settings.schema import Export


def write_outputs(run: Run, with_report: bool = False, sites: Sequence[Path] = ()) -> None:
    """Writes what the settings ask for, and `sites`. One that fails is tried again next time."""
    workspace, settings = run.workspace, run.workspace.settings
    pages = settings.report.model_dump()
    # Each has what it depends on, how it is written, and whether it must be though nothing changed.
    wanted: list[tuple[object, Callable[[], None], bool]] = [
        (each.model_dump(), partial(_export, run, each), False) for each in settings.exports
    ]
    if settings.report.on_refresh or with_report:
        wanted.append((pages, partial(_report, run), with_report or not workspace.report.exists()))
    folders = [*sites, workspace.site] if settings.report.site else sites
    for folder in dict.fromkeys(folders):
        is_due = folder in sites or not (folder / "index.html").exists()
        wanted.append(([pages, folder], partial(_site, run, folder), is_due))
    record = workspace.build / "delivered.json"
    earlier, done = read_json(record, []), []
    for keys, write, is_due in wanted if run.has_warehouse else ():
        key = digest([keys, published_stamp(workspace)])
        try:
            if is_due or key not in earlier:
                write()
            done.append(key)
        except UserError as error:
            run.intake.problems.append(str(error))
        except OSError as error:
            run.intake.problems.append(
                f"{error.filename}: {error.strerror}. The export or report was not written."
            )
    if done != earlier:
        write_json(record, done)


def _export(run: Run, wanted: Export) -> None:
    from outcomes.serve.export import write_export

    run.announce("Exporting")
    written = write_export(run.workspace, wanted, run.workspace.root)
    run.delivered.append(written.message)
    if written.is_whole:
        run.renewed.append(written.place)


def _report(run: Run) -> None:
    from outcomes.report import write_report

    run.announce("Writing the report")
    run.delivered.append(f"Report: {write_report(run.workspace)}")


def _site(run: Run, folder: Path) -> None:
    from outcomes.report.site import write_site

    run.announce("Writing the site")
    run.delivered.append(f"Site, for staff only: {write_site(run.workspace, folder)}")
