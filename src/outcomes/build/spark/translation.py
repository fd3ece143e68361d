"""From the SQL that dbt compiled for DuckDB to Spark's."""

import re
from typing import Any

import sqlglot
from sqlglot import exp

from outcomes.resources import OWN_DATABASE, STORAGE

SOURCE = re.compile(r"/(store|inputs)/(?:loads/\*/)?(\w+)\.parquet'")
_FUNCTIONS = {"list_extract": "try_element_at"}
"""sqlglot would pass these functions through untranslated."""


def to_spark(sql: str) -> str:
    tree = _with_unique_ctes(sqlglot.parse_one(sql, "duckdb"))
    tree = tree.transform(_as_view).transform(_with_spark_function)
    return tree.sql(
        "spark", comments=False, identify=True, unsupported_level=sqlglot.ErrorLevel.RAISE
    )


def spark_type(duckdb_type: str) -> str:
    kind = exp.DataType.build(duckdb_type, dialect="duckdb")
    return "string" if kind.is_type(*exp.DataType.TEXT_TYPES) else kind.sql("spark")


def view_name(relation: str | exp.Table) -> str:
    """Returns the name of the temporary view that stands for a model or a seed.

    One of the workspace's has a prefix, since it may have the name of one of ours.
    """
    table = exp.to_table(relation, dialect="duckdb")
    if table.catalog == OWN_DATABASE or table.db not in ("", "main", STORAGE):
        return f"{table.catalog}__{table.db}__{table.name}"
    return table.name


def _with_unique_ctes(tree: Any) -> Any:
    """Gives each CTE a name of its own.

    It could otherwise hide a model of its name, or meet another when sqlglot lifts it to the top.
    """
    ctes = list(tree.find_all(exp.CTE))
    names = {id(cte): f"{cte.alias}__{number}" for number, cte in enumerate(ctes)}
    for table in list(tree.find_all(exp.Table)):
        if name := names.get(id(_cte_of(table))):
            table.set("alias", exp.TableAlias(this=exp.to_identifier(table.alias_or_name)))
            table.set("this", exp.to_identifier(name))
    for cte in ctes:
        cte.args["alias"].set("this", exp.to_identifier(names[id(cte)]))
    return tree


def _cte_of(table: exp.Table) -> exp.Expression | None:
    """Returns the CTE that a table names, if any. A CTE sees only those that come before it."""
    node: Any = table
    while node.parent and not table.db:
        if isinstance(node.parent, exp.With):
            seen = node.parent.expressions[: node.index]
        else:
            seen = [] if isinstance(node, exp.With) else getattr(node.parent, "ctes", [])
        if found := [cte for cte in seen if cte.alias.casefold() == table.name.casefold()]:
            return found[0]
        node = node.parent
    return None


def _as_view(node: exp.Expression) -> exp.Expression:
    """Points a table at the temporary view that stands for it. A source's is source__table."""
    if isinstance(node, exp.CTE):
        node.set("materialized", None)
    if not isinstance(node, exp.Table):
        return node
    if source := SOURCE.search(node.this.sql()):
        node.set("this", exp.to_identifier(f"{source[1]}__{source[2]}"))
    elif (name := view_name(node)) != node.name:
        node.set("alias", node.args.get("alias") or exp.TableAlias(this=node.this))
        node.set("this", exp.to_identifier(name))
    node.set("db", None)
    node.set("catalog", None)
    return node


def _with_spark_function(node: exp.Expression) -> exp.Expression:
    if isinstance(node, exp.Anonymous):
        node.set("this", _FUNCTIONS.get(node.name.lower(), node.name))
    return node
