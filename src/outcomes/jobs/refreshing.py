"""The jobs that change which files are loaded, and bring the marts up to date."""

from collections.abc import Sequence
from pathlib import Path

from outcomes.build.dbt import Announce, quietly
from outcomes.build.refresh import Run
from outcomes.errors import UserError
from outcomes.jobs.job import job
from outcomes.jobs.outputs import write_outputs
from outcomes.settings.schema import SOURCE
from outcomes.store import snapshots
from outcomes.store.loading import Intake, Loader
from outcomes.store.pulling import hand_over, load_sources
from outcomes.workspace import Workspace


def refresh(
    workspace: Workspace, engine: str = "duckdb", full: bool = False, announce: Announce = quietly
) -> Run:
    """Loads what is new in the inbox and the sources, and builds, tests and publishes."""
    with job(workspace, engine, announce) as run:
        run.begin_refresh()
        run.loader.load_inbox()
        load_sources(run.loader)
        run.update_marts(full)
        write_outputs(run)
    return run


def load(
    workspace: Workspace, paths: Sequence[Path], snapshot: str | None = None, accept: bool = False
) -> Intake:
    """Stores the files. One that is the `snapshot` of a name replaces the last of that name."""
    if accept and not snapshot:
        raise UserError("Only a snapshot can be accepted. Give its name too.")
    if snapshot and (len(paths) != 1 or not paths[0].is_file()):
        raise UserError("A snapshot is one whole file. Check the path, and give that file alone.")
    with workspace.locked():
        loader = Loader(workspace)
        return (
            hand_over(loader, paths[0], snapshot, accept) if snapshot else loader.load_files(paths)
        )


def upgrade(workspace: Workspace, announce: Announce = quietly) -> None:
    """Builds the marts again from the store, if an earlier version published them."""
    from outcomes.serve.query import EarlierVersion, connect

    try:
        with connect(workspace, ours=True):
            return
    except EarlierVersion:
        with job(workspace, announce=announce) as run:
            run.update_marts()


def accept(workspace: Workspace, name: str, announce: Announce = quietly) -> Run:
    """Refreshes, taking the snapshot of this file or source although it looks cut short."""
    with job(workspace, announce=announce) as run:
        loader, paths = run.loader, [workspace.inbox / name, workspace.root / name, Path(name)]
        path = None
        if name.removeprefix(SOURCE) in workspace.settings.sources:
            loader.accepted = SOURCE + name.removeprefix(SOURCE)
        elif path := next(filter(Path.is_file, paths), None):
            loader.accepted = workspace.name_of(path)
        else:
            loader.accepted = loader.find(name).file
        run.begin_refresh()
        loaded = [load.file for load in loader.load_inbox().loaded]
        loader.load_files([path] if path and loader.accepted not in loaded else [])
        load_sources(loader)
        run.update_marts()
        write_outputs(run)
    return run


def withdraw(workspace: Workspace, load: str, announce: Announce = quietly) -> Run:
    """Takes a load out of the marts, by its number or its file's name."""
    with job(workspace, announce=announce) as run:
        snapshots.withdraw(run.loader.store, run.loader.find(load))
        run.update_marts()
        write_outputs(run)
    return run
