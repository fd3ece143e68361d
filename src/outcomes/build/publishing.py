"""Making the built marts the published ones, by one atomic swap."""

import shutil
import time
from pathlib import Path

from outcomes.errors import UserError
from outcomes.files import replacing, size_and_time
from outcomes.workspace import Workspace

RETRY_SECONDS = (0.2, 0.5, 1.0, 2.0, 4.0)


def publish(workspace: Workspace) -> None:
    """Replaces the warehouse with a copy of the built marts, the workspace's own among them.

    A reader with the old file open keeps reading it, until it has closed every connection.
    """
    import duckdb

    built = workspace.build / "marts.duckdb"
    if Path(f"{built}.wal").exists():
        with duckdb.connect(built) as connection:
            connection.execute("checkpoint")
    with replacing(workspace.waiting) as draft:
        shutil.copyfile(built, draft)
        if workspace.dbt_files:
            from outcomes.build.own.merging import add_own_marts

            add_own_marts(workspace, draft)
    swap_in(workspace)


def swap_in(workspace: Workspace) -> None:
    """Renames the waiting file to be the warehouse, trying again while a program holds that."""
    for wait in (*RETRY_SECONDS, None):
        try:
            # A tool that opened the old file to write may have left a log, which is not the new
            # one's.
            Path(f"{workspace.warehouse}.wal").unlink(missing_ok=True)
            workspace.waiting.replace(workspace.warehouse)
            return
        except PermissionError:
            if wait:
                time.sleep(wait)
    raise UserError(
        f"Another program holds {workspace.warehouse.name} open, so it cannot be replaced. The new "
        f"marts are in {workspace.waiting.name}. Close that program and refresh again, or point it "
        "at an export instead."
    )


def published_stamp(workspace: Workspace) -> list[int] | None:
    """Returns the size and time of the warehouse, or None if there is none."""
    return size_and_time(workspace.warehouse)
