"""The marts of any cut of the results, by the same models and rules as those of everyone.

The caller holds the workspace's lock, since the models read build/inputs/.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import chdir
from dataclasses import replace
from datetime import date

import duckdb
import polars as pl
import pyarrow as pa

from outcomes.build.comparisons import tables_to_compare
from outcomes.build.dbt import quietly
from outcomes.build.direct import config_of, run_node
from outcomes.build.nodes import Node
from outcomes.build.plan import plan_of
from outcomes.errors import UserError
from outcomes.quoting import literal, quoted
from outcomes.resources import BUILTIN, STORAGE
from outcomes.workspace import Workspace

_OF_MONTHS = ("service_outcomes", "standard_rates", "indicator_rates", "band_moves", "change_grid")
_PUBLISHED_AS = {"norm_versions": "scale_norms"}
"""This mart has all that is needed of a model that would take long to build again."""
_INPUT = re.compile(r"read_parquet\('[^']*/inputs/(\w+)\.parquet'\)")


def marts_between(workspace: Workspace, first: date, last: date) -> dict[str, pa.Table]:
    """Builds the exact and public marts of these days alone. Their one period is `all`."""
    return _marts_of(workspace, _with_public_forms(*_OF_MONTHS), _between("date", first, last))


def rates_known_between(workspace: Workspace, first: date, last: date) -> dict[str, pa.Table]:
    """Builds indicator_rates and its public form from the results known on these days."""
    wanted = _with_public_forms("indicator_rates")
    return _marts_of(workspace, wanted, _between("known_on", first, last))


def comparison_of(workspace: Workspace, outcome: str, by: str, episodes: pa.Table) -> pa.Table:
    """Builds the rows of `comparisons` for one outcome and grouping, among these episodes."""
    cuts = {
        "outcome_results": "select * from usual semi join given_episodes "
        f"using (person_id, episode) where outcome = {literal(outcome)}",
        "int_outcomes": "select * replace (true as is_compared) from usual",
    }
    given = {**tables_to_compare(workspace.settings, by), "episodes": pl.DataFrame(episodes)}
    return _marts_of(workspace, ["comparisons"], cuts, given)["comparisons"]


def _with_public_forms(*names: str) -> list[str]:
    return [name + ending for name in names for ending in ("", "_public")]


def _between(column: str, first: date, last: date) -> dict[str, str]:
    """Cuts to the results with this date in the days, and puts them in no year or quarter."""
    days = f"between '{first}' and '{last}'"
    by_ending = f"select * replace (null::varchar as quarter) from usual where ended_on {days}"
    results = f"select * replace (null::date as date) from usual where {column} {days}"
    return {"outcome_results": results, "person_change": by_ending, "standard_outcomes": by_ending}


def _marts_of(
    workspace: Workspace,
    wanted: Sequence[str],
    cuts: Mapping[str, str],
    given: Mapping[str, pl.DataFrame] | None = None,
) -> dict[str, pa.Table]:
    """Builds the wanted marts in memory, from the published ones.

    `cuts` gives a query for each model that is to change, in which `usual` is that model's rows.
    Each table of `given` is there as given_NAME, and stands in for any input of its name.
    """
    if not (workspace.build / "inputs").is_dir():
        raise UserError("This needs the workspace's build/ folder. Run `outcomes refresh`.")
    plan, tables = plan_of(workspace, quietly), given or {}
    rebuilt, taken = _what_to_build(plan, wanted, set(cuts))

    def as_cut(node: Node, usual: str) -> str:
        usual = _INPUT.sub(lambda x: f"given_{x[1]}" if x[1] in tables else x[0], usual)
        return f"with usual as ({usual}\n) {cuts[node.name]}" if node.name in cuts else usual

    with chdir(workspace.root), duckdb.connect(config=config_of(workspace)) as connection:
        connection.execute(
            "set enable_progress_bar = false; attach ':memory:' as work; "
            f"attach ':memory:' as marts; create schema marts.{STORAGE}; "
            f"attach {literal(workspace.warehouse)} as published (read_only)"
        )
        for name, table in tables.items():
            connection.from_arrow(table.to_arrow()).create(f"given_{name}")
        for node in taken:
            select = as_cut(node, f"select * from {_published(connection, node)}")
            connection.execute(f"create view {node.relation} as {select}")
        for node in rebuilt:
            code = as_cut(node, node.code) if node.language == "sql" else node.code
            run_node(connection, replace(node, code=code), is_incremental=False)
        return {
            node.name: connection.sql(f"from {node.relation}").to_arrow_table()
            for node in rebuilt
            if node.name in wanted
        }


def _what_to_build(
    plan: Sequence[Node], wanted: Sequence[str], cut: set[str]
) -> tuple[list[Node], list[Node]]:
    """Returns the models to build again, in order, and those to take from the published file."""
    changed = set(cut)
    for node in plan:
        # What the tables behind outcome_results say of a result holds in any cut.
        is_storage = node.is_in_published_file and not node.is_mart
        if changed.intersection(node.reads) and not is_storage:
            changed.add(node.name)
    needed, rebuilt, taken = set(wanted), [], []
    for node in reversed(plan):
        if node.name not in needed:
            continue
        is_published = node.is_in_published_file or node.name in _PUBLISHED_AS
        if is_published and node.name not in changed - cut:
            taken.append(node)
        else:
            rebuilt.append(node)
            needed.update(node.reads)
    return rebuilt[::-1], taken


def _published(connection: duckdb.DuckDBPyConnection, node: Node) -> str:
    """Returns the relation of one of our published models, whose name a user's may have taken."""
    if not node.is_mart and node.name not in _PUBLISHED_AS:
        return f"published.{STORAGE}.{quoted(node.name)}"
    name = _PUBLISHED_AS.get(node.name, node.name)
    is_displaced = connection.execute(
        "select 1 from information_schema.tables "
        "where table_catalog = 'published' and table_name = ?",
        [name + BUILTIN],
    ).fetchall()
    return f"published.{quoted(name + BUILTIN if is_displaced else name)}"
