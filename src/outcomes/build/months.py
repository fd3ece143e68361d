"""The marts of any run of months, by the same models and rules as those of a quarter."""

from contextlib import chdir
from datetime import date

import duckdb
import pyarrow as pa

from outcomes.build.dbt import quietly
from outcomes.build.direct import config_of, run_node
from outcomes.build.nodes import Node
from outcomes.build.plan import plan_of
from outcomes.errors import UserError
from outcomes.quoting import literal, quoted
from outcomes.resources import BUILTIN
from outcomes.workspace import Workspace

_EXACT = ("service_outcomes", "standard_rates", "indicator_rates", "band_moves", "change_grid")
WANTED = [name + ending for name in _EXACT for ending in ("", "_public")]
_NARROWED = {
    "person_change": "ended_on",
    "standard_outcomes": "ended_on",
    "indicator_episodes": "date",
}
"""These marts are cut down to the rows with this date in the months."""
_PUBLISHED_AS = {"norm_versions": "scale_norms"}
"""This mart has all that is needed of a model that would take long to build again."""


def marts_between(workspace: Workspace, first: date, last: date) -> dict[str, pa.Table]:
    """Builds the exact and public marts of these days alone. Their one period is `all`."""
    with workspace.locked():
        if not (workspace.build / "inputs").is_dir():
            raise UserError("--from and --to need the build/ folder. Run `outcomes refresh`.")
        plan = {node.name: node for node in plan_of(workspace, quietly)}
        rebuilt, taken = _what_to_build(plan)
        with chdir(workspace.root), duckdb.connect(config=config_of(workspace)) as connection:
            connection.execute(
                "attach ':memory:' as work; attach ':memory:' as marts; "
                f"attach {literal(workspace.warehouse)} as published (read_only)"
            )
            for name in taken:
                mart = _published(connection, _PUBLISHED_AS.get(name, name))
                select = f"select * from {mart}"
                if name in _NARROWED:
                    select = (
                        f"select * replace (null::varchar as quarter) from {mart} "
                        f"where {_NARROWED[name]} between '{first}' and '{last}'"
                    )
                connection.execute(f"create view {plan[name].relation} as {select}")
            for name in rebuilt:
                run_node(connection, plan[name], is_incremental=False)
            return {
                name: connection.sql(f"from {plan[name].relation}").to_arrow_table()
                for name in WANTED
            }


def _what_to_build(plan: dict[str, Node]) -> tuple[list[str], list[str]]:
    """Returns the models to build again, in order, and those to take from the published marts."""
    changed = set(_NARROWED)
    for name, node in plan.items():
        if changed.intersection(node.reads):
            changed.add(name)
    needed, rebuilt, taken = set(WANTED), [], []
    for name, node in reversed(plan.items()):
        if name not in needed:
            continue
        if name in _NARROWED or name in _PUBLISHED_AS or (node.is_mart and name not in changed):
            taken.append(name)
        else:
            rebuilt.append(name)
            needed.update(node.reads)
    return rebuilt[::-1], taken


def _published(connection: duckdb.DuckDBPyConnection, name: str) -> str:
    """Returns the relation of our published mart, whose name a user's model may have taken."""
    is_displaced = connection.execute(
        "select 1 from duckdb_tables() where database_name = 'published' and table_name = ?",
        [name + BUILTIN],
    ).fetchall()
    return f"published.{quoted(name + BUILTIN if is_displaced else name)}"
