"""Running dbt, which writes only into the workspace and never into the installed package."""

import gc
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from outcomes.errors import UserError
from outcomes.resources import DBT_PROJECT, OWN_PACKAGE
from outcomes.workspace import Workspace

Announce = Callable[[str], None]
"""A function that tells the user which step has begun."""
LOG = "build/logs/dbt.log"
RARE_COLLECTIONS = (200_000, 50, 100)
"""These thresholds make Python search for garbage far less often than it usually does."""


class BuildError(Exception):
    """One of our models or tests failed."""


def quietly(step: str) -> None:
    """Announces nothing, for a caller with no terminal."""


def run_dbt(
    workspace: Workspace,
    arguments: list[str],
    announce: Announce,
    project: Path = DBT_PROJECT,
    manifest: Any = None,
) -> Any:
    """Runs a dbt command quietly, and returns its result. It raises if any part of it failed.

    `manifest` is the result of an earlier `parse`, which saves parsing the project again.
    """

    def on_event(event: Any) -> None:
        if event.info.name == "LogStartLine":
            announce(
                f"Building {event.data.index} of {event.data.total}: "
                f"{event.data.node_info.node_name}"
            )

    quiet = ["--log-level", "none", "--log-level-file", "info", "--no-use-colors"]
    # A folder of its own keeps what dbt remembers of this project apart from `outcomes dbt`'s.
    quiet += ["--no-write-json", "--target-path", str(workspace.build / "compiled")]
    outcome = invoke(workspace, [*arguments, *quiet], project, [on_event], manifest)
    if not outcome.success:
        raise _error_of(workspace, outcome, is_own_project=project != DBT_PROJECT)
    return outcome.result


def invoke(
    workspace: Workspace,
    arguments: list[str],
    project: Path,
    callbacks: list[Any] | None = None,
    manifest: Any = None,
) -> Any:
    """Runs dbt on a project and this workspace's tables, and returns dbt's own account of it."""
    # dbt makes millions of objects that live on, and Python would keep searching them for garbage.
    thresholds = gc.get_threshold()
    gc.set_threshold(*RARE_COLLECTIONS)
    with chdir(workspace.root), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from dbt.cli.main import dbtRunner

        try:
            with _environment(workspace, project):
                return dbtRunner(manifest, callbacks).invoke(arguments)
        finally:
            gc.set_threshold(*thresholds)
            _close_databases()


@contextmanager
def _environment(workspace: Workspace, project: Path) -> Iterator[None]:
    """Clears the variables that steer dbt itself, and keeps those that a user's model may read."""
    from dbt.env_vars import KNOWN_ENGINE_ENV_VARS

    before = dict(os.environ)
    for variable in KNOWN_ENGINE_ENV_VARS:
        os.environ.pop(variable.name, None)
        os.environ.pop(variable.old_name or variable.name, None)
    os.environ |= {
        # This path is relative, so that the workspace's own never passes through Jinja or SQL.
        "OUTCOMES_WORKSPACE": ".",
        "OUTCOMES_MEMORY_LIMIT": workspace.settings.duckdb.memory_limit,
        "DBT_PROJECT_DIR": str(project),
        "DBT_PROFILES_DIR": str(DBT_PROJECT),
        "DBT_TARGET_PATH": str(workspace.build / "target"),
        "DBT_LOG_PATH": "build/logs",
        "DBT_VERSION_CHECK": "false",
        "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
    }
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


def _close_databases() -> None:
    """Closes dbt's connection, which would hold the files' locks for the life of the process."""
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.adapters.factory import reset_adapters

    reset_adapters()
    environment, DuckDBConnectionManager._ENV = DuckDBConnectionManager._ENV, None
    if environment is not None and environment.conn is not None:
        environment.conn.close()
        environment.conn = None


def _error_of(workspace: Workspace, outcome: Any, is_own_project: bool) -> Exception:
    """Returns the error to raise for a dbt command that did not succeed."""
    if isinstance(outcome.exception, KeyboardInterrupt | OSError):
        return outcome.exception  # type: ignore[return-value]
    results = getattr(outcome.result, "results", [])
    failed = next((result for result in results if result.status in ("error", "fail")), None)
    if failed is None:
        return failure(workspace, "", _without_colours(outcome.exception), is_own_project)
    message = _without_colours(failed.message)
    if failed.status == "fail":
        message = f"the test {failed.node.name} failed on {failed.failures} rows"
    is_own = failed.node.package_name == OWN_PACKAGE
    return failure(workspace, failed.node.original_file_path, message, is_own)


def _without_colours(message: object) -> str:
    return re.sub(r"\x1b\[[0-9;]*m", "", str(message))


def failure(workspace: Workspace, path: str, message: str, is_own: bool = False) -> Exception:
    """Returns the error for a model or test that failed, which says whose it is to mend.

    `is_own` says that the file is the workspace's. `path` is empty if dbt named no file.
    """
    ending = f"Nothing was published, and the last warehouse stands. The log is {LOG}."
    message, path = message.strip(), path.replace("\\", "/")
    if "No space left" in message or "Disk quota" in message or "File too large" in message:
        return UserError(f"The disk is full. Free some space, and refresh again. {ending}")
    if "Out of Memory" in message:
        return UserError(
            f"DuckDB ran out of memory. Raise duckdb.memory_limit in outcomes.yml. {ending}"
        )
    if is_own:
        folders = {f"{file.relative_to(workspace.root).parts[0]}/" for file in workspace.dbt_files}
        place = path or " or ".join(sorted(folders))
        return UserError(f"{place}: {message}\nCorrect or remove it. {ending}")
    return BuildError(f"{path}: {message}\n{ending}")
