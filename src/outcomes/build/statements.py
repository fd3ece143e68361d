"""SQL from those of the dbt project's macros that a refresh calls without dbt."""

from functools import cache
from typing import Any

import jinja2

from outcomes.build.nodes import Node
from outcomes.resources import DBT_PROJECT

_WRITING = "materializations/statements.sql"


@cache
def _macros_in(file: str) -> Any:
    text = (DBT_PROJECT / "macros" / file).read_text("utf-8")
    return jinja2.Template(text, undefined=jinja2.StrictUndefined).module


def statements_to_write(node: Node, select: str, is_incremental: bool, is_checked: bool) -> str:
    """Returns the statements that make a model's table or view from this query."""
    write = _macros_in(_WRITING).statements_to_write
    return str(
        write(
            node.relation,
            select,
            node.kind,
            node.columns,
            node.is_typed,
            is_incremental,
            is_checked,
        )
    )


def comments_on(node: Node, table: str, is_view: bool = False) -> str:
    """Returns the statements that put a model's descriptions on its table and columns."""
    comment = _macros_in(_WRITING).statements_to_comment
    return str(comment(table, node.description, node.columns, is_view))


def limit_macros() -> str:
    """Returns the statements that define rate_low, rate_high, mean_low and mean_high."""
    return str(_macros_in("intervals.sql").statements_to_define_limits())
