"""Making the built marts the published ones, by one atomic swap."""

import shutil
import time
from itertools import product
from pathlib import Path

from outcomes.errors import UserError
from outcomes.files import replacing, size_and_time
from outcomes.quoting import literal, quoted
from outcomes.resources import BUILTIN, STORAGE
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
        _finish_results(workspace, draft)
    swap_in(workspace)


def _finish_results(workspace: Workspace, draft: Path) -> None:
    """Gives outcome_results what no model can: its macros, and comments on its attributes."""
    import duckdb

    from outcomes.build.attributes import attribute_columns
    from outcomes.build.statements import limit_macros

    with duckdb.connect() as connection:
        connection.execute(f"attach {literal(draft)} as marts; use marts; {limit_macros()}")
        # Ours has the longer name if a model of the workspace has taken the usual one.
        found = connection.execute(
            "select table_name from information_schema.tables where table_schema = 'main' "
            "and table_name in ('outcome_results', ?) order by table_name desc limit 1",
            ["outcome_results" + BUILTIN],
        )
        for (mart,) in found.fetchall():
            tables = (mart, f"{STORAGE}.episode_attributes")
            for table, column in product(tables, attribute_columns(workspace.settings)):
                what = "band of the attribute" if column["is_band"] else "attribute"
                comment = literal(f"The {what} {column['attribute']}, as at baseline.")
                connection.execute(
                    f"comment on column {table}.{quoted(column['name'])} is {comment}"
                )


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
