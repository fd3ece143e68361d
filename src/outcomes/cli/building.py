"""Commands that change the marts."""

import json
import sys
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from outcomes.cli.app import Folder, app, workspace_of
from outcomes.cli.terminal import progress, say
from outcomes.errors import UserError, WorkspaceBusy

LoadName = Annotated[str, typer.Argument(metavar="LOAD", help="Its number, or its file's name.")]


class Engine(StrEnum):
    duckdb = "duckdb"
    spark = "spark"


@app.command()
def refresh(
    context: typer.Context,
    engine: Annotated[Engine, typer.Option(help="Where the models run.")] = Engine.duckdb,
    full: Annotated[
        bool, typer.Option("--full", help="Rebuild everything from the store.")
    ] = False,
    folder: Folder = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Write the result for a scheduler to read.")
    ] = False,
) -> None:
    """Load what is new in inbox/, build, test and publish."""
    from outcomes import jobs
    from outcomes.cli.summaries import end_with, show_next_steps, show_run

    if as_json:
        _refresh_as_json(context, folder, engine, full)
        return
    with progress() as announce:
        run = jobs.refresh(workspace_of(context, folder), engine.value, full, announce)
    show_run(run)
    show_next_steps(run)
    end_with(run.intake)


def _refresh_as_json(
    context: typer.Context, folder: Path | None, engine: Engine, full: bool
) -> None:
    """Refreshes, and prints the result as JSON however the run ends. Exit codes are as usual."""
    from outcomes import jobs
    from outcomes.api import Result
    from outcomes.cli.summaries import end_with

    try:
        run = jobs.refresh(workspace_of(context, folder), engine.value, full)
    except Exception as error:
        status = "busy" if isinstance(error, WorkspaceBusy) else "failed"
        print(json.dumps(asdict(Result(status, error=str(error) or repr(error))), indent=2))
        raise
    print(json.dumps(asdict(Result.of(run)), indent=2))
    end_with(run.intake)


@app.command()
def calibrate(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="NAME", help="instrument.scale, or a link.")],
    activate: Annotated[
        int | None,
        typer.Option(metavar="VERSION", help="Make this earlier version active instead."),
    ] = None,
    norms: Annotated[
        bool,
        typer.Option("--norms", help="Renew the scale's SD and alpha for reliable change instead."),
    ] = False,
    only_progress: Annotated[
        bool, typer.Option("--progress", help="Renew or activate only the model of progress.")
    ] = False,
    folder: Folder = None,
) -> None:
    """Estimate new versions of a scale's calibration and expected progress, and use them."""
    from outcomes import jobs
    from outcomes.cli.summaries import end_with, show_new_version, show_progress_model, show_run
    from outcomes.store.calibrations import calibrations
    from outcomes.store.loads import Store

    workspace = workspace_of(context, folder)
    if activate is not None and norms:
        raise UserError("Give --activate or --norms, not both.")
    if norms and only_progress:
        raise UserError("Give --norms or --progress, not both.")
    active = {
        row["name"]: row["version"]
        for row in calibrations(Store(workspace.store))
        if row["is_active"]
    }
    with progress() as announce:
        if activate is None:
            run = jobs.calibrate(workspace, name, norms, announce, only_progress)
        else:
            run = jobs.activate(workspace, name, activate, announce, only_progress)
    show_run(run)
    if activate is not None:
        say(f"Version {activate} of {name} is active.", "bold")
    elif norms:
        say(f"The new norms of {name} are in scale_norms.", "bold")
    elif run.has_warehouse:
        if not only_progress:
            show_new_version(workspace, name, active.get(name))
        show_progress_model(workspace, name)
    end_with(run.intake)


@app.command()
def withdraw(context: typer.Context, load: LoadName, folder: Folder = None) -> None:
    """Take a load out of the marts."""
    from outcomes import jobs
    from outcomes.cli.summaries import end_with, show_run

    with progress() as announce:
        run = jobs.withdraw(workspace_of(context, folder), load, announce)
    show_run(run)
    say(
        f"Withdrew {load}. A refresh will not load it again, but `outcomes load FILE` will.", "bold"
    )
    end_with(run.intake)


@app.command()
def accept(
    context: typer.Context,
    name: Annotated[str, typer.Argument(metavar="SNAPSHOT", help="A file, or a source's name.")],
    folder: Folder = None,
) -> None:
    """Take a snapshot that looked cut short, and refresh."""
    from outcomes import jobs
    from outcomes.cli.summaries import end_with, show_run

    with progress() as announce:
        run = jobs.accept(workspace_of(context, folder), name, announce)
    show_run(run)
    end_with(run.intake)


@app.command()
def keep(context: typer.Context, load: LoadName, folder: Folder = None) -> None:
    """Keep a load (or all) as it was read, though the settings have changed."""
    from outcomes.store.loading import Loader

    workspace = workspace_of(context, folder)
    with workspace.locked():
        Loader(workspace).keep(load)
    say(f"Keeping {load} as it was read.")


@app.command()
def forget(
    context: typer.Context,
    person: Annotated[str, typer.Argument(metavar="PERSON", help="The person_id.")],
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
    clean: Annotated[
        bool, typer.Option("--clean", help="Also take their rows out of the text files in inbox/.")
    ] = False,
    folder: Folder = None,
) -> None:
    """Remove a person for good, and keep them out of later loads."""
    from outcomes import jobs
    from outcomes.cli.summaries import end_with, show_run

    workspace = workspace_of(context, folder)
    try:
        is_sure = yes or typer.confirm(f"Remove {person!r} from this workspace for good?")
        clean = clean or (
            is_sure
            and not yes
            and sys.stdin.isatty()
            and typer.confirm("Also take their rows out of the text files in inbox/?")
        )
    except typer.Abort:
        is_sure = False
    if not is_sure:
        raise UserError("Nothing was removed. Answer y, or add --yes.")
    with progress() as announce:
        run, places = jobs.forget(workspace, person, announce, clean)
    if run.is_published:
        show_run(run)
    for line in () if run.is_published else run.delivered:
        say(line)
    if places:
        say("Removed from the store and the marts, unless listed here.", "bold")
        say("These may still hold the person, and are yours to clean, as are any backups:")
    else:
        say("Removed from the store, the marts, the build files and the logs.", "bold")
    for place in places:
        say(f"  {place}")
    if not clean and any(place.startswith(str(workspace.inbox)) for place in places):
        say("Run this again with --clean to have the text files in inbox/ cleaned for you.")
    end_with(run.intake)


@app.command()
def prepare(context: typer.Context, folder: Folder = None) -> None:
    """Write the inputs that plain dbt commands need."""
    from outcomes.build import building

    workspace = workspace_of(context, folder)
    building.prepare(workspace)
    say(f"Ready. Run dbt from a checkout with OUTCOMES_WORKSPACE={workspace.root}")


@app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def dbt(context: typer.Context, folder: Folder = None) -> None:
    """Run dbt itself on the workspace's project, as in: outcomes dbt docs generate."""
    from outcomes.build.own.command import run_as_given

    if not context.args:
        raise UserError("Give dbt a command, as in: outcomes dbt docs generate")
    workspace = workspace_of(context, folder)
    code = run_as_given(workspace, list(context.args))
    say(f"dbt's own files are in {workspace.build / 'target'}. Only a refresh publishes.")
    raise typer.Exit(code)
