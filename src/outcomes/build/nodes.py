"""A seed, model or test as dbt compiled it, with all that is needed to build it without dbt."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from outcomes.resources import OWN_DATABASE, OWN_PACKAGE, STORAGE

_SEED_TYPES = {
    "bigint": pl.Int64,
    "double": pl.Float64,
    "boolean": pl.Boolean,
    "varchar": pl.String,
}


@dataclass(frozen=True)
class Column:
    name: str
    data_type: str
    description: str = ""
    is_required: bool = False


@dataclass(frozen=True)
class Node:
    name: str
    alias: str
    relation: str
    path: str
    kind: str
    """This is seed, test, or a model's materialization."""
    language: str
    code: str
    """This is compiled SQL or Python, or a seed's rows."""
    is_mart: bool
    is_typed: bool
    """This says that `columns` is a contract, which the table must keep."""
    description: str
    columns: list[Column]
    tags: list[str]
    reads: list[str]
    """These are the names of the nodes that it reads."""
    only_warns: bool = False
    """This says that it is a test whose severity is warn."""
    is_own: bool = False
    """This says that its file is the workspace's, and not ours."""

    @property
    def is_python(self) -> bool:
        return self.language == "python"

    @property
    def is_published_view(self) -> bool:
        return self.kind == "published_view"

    @property
    def is_in_published_file(self) -> bool:
        """Says whether it is one of our marts, or a table that those read."""
        return self.relation.startswith('"marts".')

    def call(self, read: Callable[[str], Any], session: Any) -> Any:
        """Runs a Python model. `read` gives the relation that a piece of SQL names."""
        module: dict[str, Any] = {}
        exec(compile(self.code, self.path, "exec"), module)
        return module["model"](module["dbtObj"](read), session)

    def check_columns(self, given: list[str]) -> None:
        """Raises unless these are exactly the columns of the contract."""
        if odd := set(given) ^ {column.name for column in self.columns}:
            raise ValueError(f"the contract is broken by {', '.join(sorted(odd))}")

    def check_result(self, n_rows: int) -> None:
        """Raises if this test found any row, unless its severity is only to warn."""
        if n_rows and not self.only_warns:
            raise ValueError(f"the test {self.name} failed on {n_rows} rows")

    def seed_rows(self) -> pl.DataFrame:
        """Returns a seed's rows. A user's seed has its types worked out from them, as dbt does."""
        if self.is_typed:
            schema = {column.name: _SEED_TYPES[column.data_type] for column in self.columns}
            return pl.read_csv(self.code.encode(), schema=schema)
        texts = {
            column.name: pl.String
            for column in self.columns
            if re.match("(?i)varchar|text", column.data_type)
        }
        return pl.read_csv(self.code.encode(), try_parse_dates=True, schema_overrides=texts)


def nodes_of(compiled: Any) -> list[Node]:
    """Returns the nodes of a `dbt compile` in dbt's order, each after all those that it reads."""
    nodes = [result.node for result in compiled.results if not result.node.is_ephemeral]
    names = {node.unique_id: node.name for node in nodes}
    return [
        _node_of(node, [names[key] for key in sorted(names.keys() & node.depends_on_nodes)])
        for node in nodes
    ]


def is_published(node: Any) -> bool:
    """Returns whether one of dbt's nodes becomes a mart of the published file."""
    return (
        node.resource_type in ("model", "snapshot")
        and not node.is_ephemeral
        and node.database in ("marts", OWN_DATABASE)
        and node.schema != STORAGE
    )


def _node_of(node: Any, reads: list[str]) -> Node:
    is_own = node.package_name == OWN_PACKAGE
    if node.resource_type == "seed":
        language, is_typed = "csv", not is_own
        code = Path(node.root_path, node.original_file_path).read_text("utf-8")
        types, usual = node.config.column_types, "varchar" if is_typed else ""
        names = code.partition("\n")[0].split(",")
        columns = [Column(name, types.get(name, usual)) for name in names]
    else:
        language, code = node.language, node.compiled_code
        is_typed = bool(node.contract.enforced or node.config.meta.get("is_typed"))
        columns = [
            Column(
                name,
                column.data_type,
                column.description.strip(),
                any(constraint.type == "not_null" for constraint in column.constraints),
            )
            for name, column in node.columns.items()
        ]
    return Node(
        name=node.name,
        alias=node.alias,
        relation=node.relation_name or "",
        path=node.original_file_path,
        kind=node.config.materialized,
        language=language,
        code=code,
        is_mart=is_published(node),
        is_typed=is_typed,
        description=node.description.strip(),
        columns=columns,
        tags=list(node.tags),
        reads=reads,
        only_warns=getattr(node.config, "severity", "").lower() == "warn",
        is_own=is_own,
    )
