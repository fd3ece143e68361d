"""Adding a workspace's own marts to ours, in the file that is about to be published."""

from dataclasses import replace
from pathlib import Path

import duckdb

from outcomes.build.dbt import quietly
from outcomes.build.direct import run_node
from outcomes.build.plan import plan_of
from outcomes.build.statements import comments_on
from outcomes.quoting import literal, quoted
from outcomes.resources import OWN_DATABASE
from outcomes.workspace import Workspace

_GAVE_WAY = "It has this name because a model of the workspace has its usual one."


def add_own_marts(workspace: Workspace, draft: Path) -> None:
    """Copies the workspace's tables into `draft`, where any of ours with such a name gives way."""
    own = workspace.build / f"{OWN_DATABASE}.duckdb"
    with duckdb.connect() as connection:
        connection.execute(f"attach {literal(draft)} as marts")
        new_names = connection.execute(
            "select usual_name, mart from marts.mart_index where mart != usual_name"
        ).fetchall()
        if new_names:
            _rename_ours(workspace, connection, dict(new_names))
        if own.exists():
            connection.execute(
                f"attach {literal(own)} as own (read_only); copy from database own to marts"
            )
        connection.execute("detach marts")


def _rename_ours(
    workspace: Workspace, connection: duckdb.DuckDBPyConnection, new_names: dict[str, str]
) -> None:
    """Renames our tables, and then makes our views again, so that they still read those tables."""
    plan = plan_of(workspace, quietly)
    found = connection.execute("select view_name from duckdb_views() where not internal").fetchall()
    views = [node for node in plan if node.is_published_view and (node.alias,) in found]
    renamed = {
        node.relation: replace(
            node,
            relation=f'"marts"."main".{quoted(new_names[node.alias])}',
            description=f"{node.description} {_GAVE_WAY}",
        )
        for node in plan
        if node.is_mart and node.alias in new_names
    }
    for view in views:
        connection.execute(f"drop view {view.relation}")
    for relation in renamed.keys() - {view.relation for view in views}:
        node = renamed[relation]
        connection.execute(f"alter table {relation} rename to {quoted(new_names[node.alias])}")
        connection.execute(comments_on(node, node.relation))
    for view in views:
        select = view.code
        for relation, node in renamed.items():
            select = select.replace(relation, node.relation)
        run_node(connection, replace(renamed.get(view.relation, view), code=select), False)
