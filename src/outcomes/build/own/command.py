"""`outcomes dbt`, which runs any dbt command on the workspace's project and ours together."""

from contextlib import nullcontext

from outcomes.build.dbt import invoke
from outcomes.build.inputs import Request, write_inputs
from outcomes.build.own.project import write_project
from outcomes.errors import UserError
from outcomes.store.loading import Loader
from outcomes.store.occasions import occasions_of
from outcomes.workspace import Workspace


def run_as_given(workspace: Workspace, arguments: list[str]) -> int:
    """Runs a user's dbt command on the last build's tables, and returns dbt's exit code."""
    # The server only reads what is generated already, and must not hold up a scheduled refresh.
    is_server = arguments[:2] == ["docs", "serve"]
    with nullcontext() if is_server else workspace.locked():
        if not is_server:
            store = Loader(workspace).store
            occasions = occasions_of(store, workspace.settings.occasions)
            write_inputs(workspace, store, occasions, 0, Request())
            write_project(workspace, is_whole=True)
        outcome = invoke(workspace, arguments, workspace.build / "project")
    if isinstance(outcome.exception, KeyboardInterrupt):
        raise outcome.exception
    if type(outcome.exception).__name__ == "DbtUsageException":
        raise UserError(f"dbt: {outcome.exception}")
    if outcome.success:
        return 0
    return 2 if outcome.exception else 1
