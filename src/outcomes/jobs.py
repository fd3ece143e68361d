"""The jobs that change a workspace. Each holds its lock, and ends with everything delivered."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from outcomes.build.dbt import Announce
from outcomes.build.refresh import Run, running
from outcomes.delivery import deliver
from outcomes.errors import UserError, did_you_mean
from outcomes.files import sha256
from outcomes.guessing.proposals import Choose
from outcomes.settings.editing import Line
from outcomes.settings.schema import SOURCE
from outcomes.store import snapshots
from outcomes.store.calibrations import calibrations
from outcomes.store.erasure import unfinished_erasures
from outcomes.store.loading import Intake, Loader
from outcomes.store.pulling import hand_over, load_sources
from outcomes.workspace import Workspace


def _quietly(_: str) -> None:
    pass


@contextmanager
def _running(
    workspace: Workspace, engine: str | None = None, announce: Announce = _quietly
) -> Iterator[Run]:
    """Starts a run, which first finishes any erasure that was cut short."""
    with running(workspace, engine, announce) as run:
        if unfinished_erasures(run.loader.store):
            from outcomes.forgetting import finish

            said = ["Finished an erasure that was cut short."]
            if places := finish(run):
                said += ["These may still hold the person, and are yours to clean:"]
                said += [f"  {place}" for place in places]
            run.intake.warnings.append("\n".join(said))
        yield run


def refresh(
    workspace: Workspace, engine: str = "duckdb", full: bool = False, announce: Announce = _quietly
) -> Run:
    with _running(workspace, engine, announce) as run:
        run.begin_refresh()
        run.loader.load_inbox()
        load_sources(run.loader)
        run.update_marts(full)
        deliver(run)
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


def upgrade(workspace: Workspace, announce: Announce = _quietly) -> None:
    """Builds the marts again from the store, if an earlier version published them."""
    from outcomes.serve.query import EarlierVersion, connect

    try:
        with connect(workspace, ours=True):
            return
    except EarlierVersion:
        with _running(workspace, announce=announce) as run:
            run.update_marts()


def accept(workspace: Workspace, name: str, announce: Announce = _quietly) -> Run:
    """Refreshes, taking the snapshot of this file or source although it looks cut short."""
    with _running(workspace, announce=announce) as run:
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
        deliver(run)
    return run


def start(workspace: Workspace, paths: Sequence[Path], announce: Announce = _quietly) -> Run:
    """Loads the files as the settings now say, refreshes, and writes the report."""
    with _running(workspace, announce=announce) as run:
        run.begin_refresh()
        run.loader.load_files([path for path in paths if not workspace.is_in_inbox(path)])
        run.loader.load_inbox()
        load_sources(run.loader)
        run.update_marts()
        deliver(run, with_report=True)
    return run


def settle(workspace: Workspace, paths: Sequence[Path], choose: Choose) -> list[Line]:
    """Works out how to read the files, and adds that to the settings. Gives what was added."""
    from outcomes.guessing.files import propose

    with workspace.locked():
        loader = Loader(workspace)
        loaded = {each for load in loader.store.current_loads() for each in load.hashes}
        lines = propose(loader, [path for path in paths if sha256(path) not in loaded], choose)
        if lines:
            workspace.add_settings(lines, "Guessed by `outcomes start`. Check these lines.")
    return lines


def settle_episodes(workspace: Workspace, choose: Choose) -> list[Line]:
    """Adds the settings that only the published marts show the need of. Gives what was added."""
    from outcomes.guessing.cohorts import ending_lines, standard_lines
    from outcomes.guessing.episodes import setting_lines
    from outcomes.serve.query import connect

    with connect(workspace, ours=True) as connection:
        proposed = connection.execute(
            "select setting, arg_max(proposed, (n_of, service)) from episode_warnings "
            "group by setting order by setting"
        ).fetchall()
        reasons = connection.execute(
            "select example from data_quality where issue = 'end_reason_not_listed' order by 1"
        ).fetchall()
        instruments = connection.execute(
            "select distinct instrument from assessments inner join episodes using (episode_id) "
            "where date is not null and started_on is not null"
        ).fetchall()
    lines = setting_lines(dict(proposed), choose)
    lines += ending_lines([reason for (reason,) in reasons], workspace.settings, choose)
    lines += standard_lines([name for (name,) in instruments], workspace.settings, choose)
    if lines:
        with workspace.locked():
            workspace.add_settings(lines, "Proposed by `outcomes start`. Check these lines.")
    return lines


def calibrate(
    workspace: Workspace,
    name: str,
    norms: bool = False,
    announce: Announce = _quietly,
    progress: bool = False,
) -> Run:
    """Renews the scale's item parameters and its model of progress, or only what a flag names."""
    from outcomes.analysis.targets import targets_of
    from outcomes.settings.links import named_scales

    scales = named_scales(workspace.instruments)
    targets = {} if norms or progress else targets_of(workspace.settings, workspace.instruments)
    if name not in (known := [*scales, *targets]):
        hint = did_you_mean(name, known) or did_you_mean(f"{name}.total", known)
        wanted = "scale or link" if targets else "scale"
        raise UserError(f"There is no {wanted} '{name}'.{hint} Name it as instrument.scale.")
    with _running(workspace, announce=announce) as run:
        run.update_marts(
            calibrations=[name] * (name in targets),
            norms=[name] * norms,
            progress=[name] * (name in scales and not norms),
        )
        deliver(run)
    return run


def activate(
    workspace: Workspace,
    name: str,
    version: int,
    announce: Announce = _quietly,
    progress: bool = False,
) -> Run:
    from outcomes.analysis.progress import FROZEN, PIN

    with _running(workspace, announce=announce) as run:
        store = run.loader.store
        rows = store.frozen("progress", FROZEN).to_dicts() if progress else calibrations(store)
        if version not in [row["version"] for row in rows if row["name"] == name]:
            listed = "The mart progress_models" if progress else "`outcomes status`"
            raise UserError(f"{name} has no version {version}. {listed} lists the versions.")
        store.pin(PIN * progress + name, version)
        run.update_marts()
        deliver(run)
    return run


def save_return(
    workspace: Workspace,
    name: str,
    standard: str | None = None,
    period: str | None = None,
    is_public: bool = False,
    path: Path | None = None,
    announce: Announce = _quietly,
) -> tuple[Run, Path]:
    """Keeps the indicators as they stand, and also gives the workbook that it wrote."""
    from outcomes.sending import save

    with _running(workspace, announce=announce) as run:
        workbook = save(run, name, standard, period, is_public, path)
        deliver(run)
    return run, workbook


def write_return(workspace: Workspace, name: str, path: Path | None = None) -> Path:
    """Writes a saved return's workbook again, and gives its path."""
    from outcomes.sending import write_again

    with workspace.locked():
        return write_again(workspace, Loader(workspace).store, name, path)


def withdraw(workspace: Workspace, load: str, announce: Announce = _quietly) -> Run:
    with _running(workspace, announce=announce) as run:
        snapshots.withdraw(run.loader.store, run.loader.find(load))
        run.update_marts()
        deliver(run)
    return run


def forget(
    workspace: Workspace,
    person: str,
    announce: Announce = _quietly,
    clean: bool = False,
) -> tuple[Run, list[str]]:
    """Also gives the places that may still hold the person, which only the user can clean.

    With `clean`, their rows are taken out of the text files in the inbox.
    """
    from outcomes.forgetting import erase

    with running(workspace, announce=announce) as run:
        return run, erase(run, person, clean)
