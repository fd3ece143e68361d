"""Parsing, building and compiling a workspace's own models, seeds, snapshots and tests."""

from contextlib import chdir
from typing import Any

import duckdb

from outcomes.analysis.records import Row
from outcomes.build.dbt import Announce, failure, quietly, run_dbt
from outcomes.build.direct import connect
from outcomes.build.nodes import Node, is_published, nodes_of
from outcomes.build.own.project import write_project
from outcomes.errors import counted
from outcomes.quoting import literal, quoted
from outcomes.resources import BUILTIN, OWN_DATABASE, OWN_PACKAGE
from outcomes.workspace import Workspace

_WITH_HISTORY = {"incremental": "incremental model", "snapshot": "snapshot"}
_SELECTED = [
    "--select",
    f"package:{OWN_PACKAGE}",
    # These are the models of an earlier release that the workspace's still read.
    f"+package:{OWN_PACKAGE},fqn:outcomes.compatibility",
]


class OwnModels:
    """A workspace's own dbt files, as dbt parsed them. A workspace with none never starts dbt."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._nodes = workspace, []
        if workspace.dbt_files:
            self._project = write_project(workspace)
            self._manifest = run_dbt(workspace, ["parse"], quietly, self._project)
            nodes = self._manifest.nodes.values()
            self._nodes = [node for node in nodes if node.package_name == OWN_PACKAGE]
        self._marts = [node for node in self._nodes if is_published(node)]

    def index_rows(self) -> list[Row]:
        """Returns what mart_index says of each of the workspace's marts."""
        described = ("topic", "privacy", "question")
        return [
            {key: str(node.config.meta.get(key, "")) or None for key in described}
            | {"mart": node.alias, "is_main": node.config.meta.get("is_main") is True}
            for node in self._marts
        ]

    def published_name(self, ours: Node) -> str:
        """Returns the name under which one of our marts is published, as mart_index gives it."""
        is_taken = any(node.alias.lower() == ours.alias for node in self._marts)
        return ours.alias + BUILTIN if is_taken else ours.alias

    @property
    def need_a_full_build(self) -> bool:
        """Returns whether an incremental build could leave one of these models wrong.

        After one, many of our intermediate models hold only the people who changed. And only the
        workspace's own database is emptied first, so a table in another could keep old rows.
        """
        parents = [
            self._manifest.nodes[key]
            for node in self._nodes
            for key in node.depends_on_nodes
            if key in self._manifest.nodes
        ]
        return any(
            parent.package_name != OWN_PACKAGE and not is_published(parent) for parent in parents
        ) or any(node.database != OWN_DATABASE for node in self._with_history)

    @property
    def _with_history(self) -> list[Any]:
        return [node for node in self._nodes if node.config.materialized in _WITH_HISTORY]

    def notes(self, plan: list[Node]) -> list[str]:
        """Returns what the user should know of how their models stand beside ours."""
        displaced = [x.alias for x in plan if x.is_mart and self.published_name(x) != x.alias]
        taken = {node.alias.lower(): node for node in self._marts}
        for name in displaced:
            if node := taken.get(name + BUILTIN):
                why = f"Your model {name} has our mart's name, so ours needs this one."
                raise failure(self._workspace, node.original_file_path, why, is_own=True)
        notes = [
            f"Your model {name} keeps its name. Ours of that name is now {name}{BUILTIN}."
            for name in sorted(displaced)
        ]
        return notes + [
            f"Your {_WITH_HISTORY[node.config.materialized]} {node.name} is built afresh each "
            "time, and keeps no history. The store is the only state, so corrections and erasures "
            "reach it."
            for node in self._with_history
        ]

    def build(self, announce: Announce) -> list[str]:
        """Builds and tests everything in build/own.duckdb, and returns the tests' warnings."""
        if not self._nodes:
            return []
        results = self._run(["build", "--fail-fast", *_SELECTED], announce).results
        self._replace_views_with_tables()
        warned = [result for result in results if result.status == "warn"]
        return [warning_of(result.node.name, result.failures or 0) for result in warned]

    def compiled(self) -> list[Node]:
        """Returns the nodes as SQL for Spark to run, each after all those that it reads."""
        if not self._nodes:
            return []
        arguments = ["compile", *_SELECTED, "--exclude", "test_type:unit"]
        return nodes_of(self._run(arguments, quietly))

    def _run(self, arguments: list[str], announce: Announce) -> Any:
        return run_dbt(self._workspace, arguments, announce, self._project, self._manifest)

    def _replace_views_with_tables(self) -> None:
        """Stores the rows of each view, whose files and tables a reader could not find."""
        views = [x for x in self._marts if x.config.materialized in ("view", "external")]
        if not views:
            return
        with chdir(self._workspace.root), connect(self._workspace, "build/work.duckdb") as built:
            built.execute(f"attach 'build/{OWN_DATABASE}.duckdb'")
            for node in views:
                try:
                    _store_rows(built, node)
                except duckdb.Error as error:
                    path = node.original_file_path
                    raise failure(self._workspace, path, str(error), is_own=True) from None


def _store_rows(connection: duckdb.DuckDBPyConnection, view: Any) -> None:
    """Replaces one of dbt's views with a table of the same name, rows and descriptions."""
    name = view.relation_name
    connection.execute(
        f"create or replace temp table copied as from {name}; drop view {name}; "
        f"create table {name} as from copied; "
        f"comment on table {name} is {literal(view.description.strip())}"
    )
    for column in view.columns.keys() & connection.table("copied").columns:
        described = literal(view.columns[column].description.strip())
        connection.execute(f"comment on column {name}.{quoted(column)} is {described}")


def warning_of(test: str, n_rows: int) -> str:
    return f"Your test {test} warns of {counted(n_rows, 'row')}."
