"""The steps of `outcomes start`, which works out the settings that new files need."""

from collections.abc import Sequence
from pathlib import Path

from outcomes.build.dbt import Announce, quietly
from outcomes.build.refresh import Run
from outcomes.files import sha256
from outcomes.guessing.proposals import Choose
from outcomes.jobs.job import job
from outcomes.jobs.outputs import write_outputs
from outcomes.settings.editing import Line
from outcomes.store.loading import Loader
from outcomes.store.pulling import load_sources
from outcomes.workspace import Workspace


def start(workspace: Workspace, paths: Sequence[Path], announce: Announce = quietly) -> Run:
    """Loads the files as the settings now say, refreshes, and writes the report."""
    with job(workspace, announce=announce) as run:
        run.begin_refresh()
        run.loader.load_files([path for path in paths if not workspace.is_in_inbox(path)])
        run.loader.load_inbox()
        load_sources(run.loader)
        run.update_marts()
        write_outputs(run, with_report=True)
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
            "where withholds_verdict group by setting order by setting"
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
