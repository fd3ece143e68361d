"""Running the plan straight on DuckDB, as `dbt build` would with our materializations."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from dataclasses import replace
from typing import Any

import duckdb

from outcomes.build.dbt import Announce
from outcomes.build.log import new_log
from outcomes.build.nodes import Node
from outcomes.build.scheduling import run_in_order
from outcomes.build.statements import comments_on, statements_to_write
from outcomes.build.subjects import SubjectsInUse
from outcomes.resources import STORAGE
from outcomes.workspace import Workspace

_MOST_BYTES_OF_A_SMALL_STORE = 5_000_000
_MOST_SMALL_QUERIES = 4
_SAME_UNTIL_REBUILT = {"outcomes_catalogue", "outcomes_calibrated"}
"""A model with one of these tags follows from the instruments and calibrations alone."""


def build_directly(
    workspace: Workspace, plan: Sequence[Node], is_incremental: bool, announce: Announce
) -> None:
    """Builds and tests the plan's nodes, in build/work.duckdb and build/marts.duckdb."""
    subjects, is_small = SubjectsInUse(plan), _is_small(workspace)
    nodes = [subjects.waiting_for_its_subject(node) for node in plan]
    if is_incremental:
        nodes = _those_that_can_change(nodes)

    def run(node: Node) -> None:
        with connection.cursor() as cursor:
            is_empty = subjects.leaves_empty(node, cursor)
            with log.building(node, "EMPTY" if is_empty else "OK"):
                if not is_empty:
                    # Our SQL has the same types for any data, and the tests hold it to them.
                    run_node(cursor, node, is_incremental, is_checked=node.is_python)
                elif is_incremental:
                    cursor.execute(f"delete from {node.relation}")
                else:
                    run_node(cursor, _without_rows(node), is_incremental=False, is_checked=False)

    with (
        chdir(workspace.root),
        connect(workspace, "build/work.duckdb") as connection,
        new_log(workspace, len(nodes), announce) as log,
    ):
        if is_small:
            # Sharing a small query among threads costs more than it saves.
            connection.execute("set threads = 1")
            n_queries = min(os.cpu_count() or 1, _MOST_SMALL_QUERIES)
        else:
            # A large query uses every core, and needs the memory to itself.
            n_queries = 2 if is_incremental else 1
        run_in_order(nodes, run, n_queries)
        _checkpoint(connection)


def _is_small(workspace: Workspace) -> bool:
    stored = workspace.store.glob("loads/*/*.parquet")
    return sum(path.stat().st_size for path in stored) < _MOST_BYTES_OF_A_SMALL_STORE


def _those_that_can_change(nodes: list[Node]) -> list[Node]:
    """Returns the nodes that an incremental build must run.

    Our own views stay as they are. The published ones are made again, since an attribute's column
    may have changed its type.
    """
    kept = []
    # Whatever reads a node that is left out must still wait for all that the node reads.
    reads: dict[str, list[str]] = {}
    for node in nodes:
        reads[node.name] = [name for parent in node.reads for name in reads.get(parent, [parent])]
        if node.kind != "view" and _SAME_UNTIL_REBUILT.isdisjoint(node.tags):
            kept.append(replace(node, reads=reads.pop(node.name)))
    return kept


def _checkpoint(connection: duckdb.DuckDBPyConnection) -> None:
    """Writes both databases to their files at once, which closing would do in turn."""

    def write(database: str) -> None:
        with connection.cursor() as cursor:
            cursor.execute(f"checkpoint {database}")

    with ThreadPoolExecutor() as threads:
        list(threads.map(write, ("work", "marts")))


def _without_rows(node: Node) -> Node:
    """Returns a model with the same columns and no rows. A contract gives them, if it has one."""
    if node.is_typed:
        return replace(
            node, language="sql", code=f'select null as "{node.columns[0].name}" limit 0'
        )
    return replace(node, code=f"select * from ({node.code}\n) limit 0")


def config_of(workspace: Workspace) -> dict[str, Any]:
    """Returns the options that profiles.yml gives DuckDB. Their paths start at the workspace."""
    return {
        "memory_limit": workspace.settings.duckdb.memory_limit,
        "temp_directory": "build/spill",
        "preserve_insertion_order": False,
        "autoinstall_known_extensions": False,
        "allocator_background_threads": True,
    }


def connect(workspace: Workspace, work: str) -> duckdb.DuckDBPyConnection:
    """Opens the database `work`, with the build's marts attached."""
    connection = duckdb.connect(work, config=config_of(workspace))
    connection.execute(
        "set enable_progress_bar = false; "
        "attach 'build/marts.duckdb' as marts (storage_version 'v1.0.0'); "
        f"create schema if not exists marts.{STORAGE}"
    )
    return connection


def run_node(
    connection: duckdb.DuckDBPyConnection, node: Node, is_incremental: bool, is_checked: bool = True
) -> None:
    """Builds one seed or model, or runs one test, which raises if it finds any row."""
    if node.kind == "test":
        ((n_rows,),) = connection.execute(f"select count(*) from ({node.code}\n)").fetchall()
        node.check_result(n_rows)
        return
    # A Python model may still be reading on the one connection as this one writes.
    with connection.cursor() as writer:
        select = "select * from given"
        if node.kind == "seed":
            writer.register("given", node.seed_rows())
        elif node.is_python:
            given = node.call(lambda name: connection.sql(f"select * from {name}"), connection)
            writer.register("given", given)
        else:
            select = node.code
        statements = statements_to_write(node, select, is_incremental, is_checked)
        if node.is_in_published_file and (node.is_published_view or not is_incremental):
            statements = f"{statements} {comments_on(node, node.relation, node.is_published_view)}"
        writer.execute(f"begin; {statements} commit")
