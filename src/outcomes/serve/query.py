"""Reading the published marts, and nothing else."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import duckdb
import polars as pl
import pyarrow as pa

from outcomes.contracts import contracts
from outcomes.errors import UserError, did_you_mean
from outcomes.quoting import literal, quoted
from outcomes.resources import BUILTIN, SCHEMA_VERSION, STORAGE
from outcomes.workspace import Workspace

BATCH_ROWS = 50_000
Connection = duckdb.DuckDBPyConnection


class EarlierVersion(UserError):
    """The published marts lack what today's commands read."""


@contextmanager
def connect(workspace: Workspace, ours: bool = False) -> Iterator[Connection]:
    """Opens the warehouse read-only, with no access to any other file and no way to get any.

    With `ours`, a mart's usual name means our mart, even where a user's model has taken it.
    """
    if not workspace.warehouse.exists():
        raise UserError(f"{workspace.root} has no warehouse yet. Run `outcomes refresh`.")
    with duckdb.connect(
        config={"autoinstall_known_extensions": False, "python_enable_replacements": False}
    ) as connection:
        try:
            connection.execute(f"attach {literal(workspace.warehouse)} as warehouse (read_only)")
        except duckdb.Error as error:
            raise UserError(
                f"{workspace.warehouse} cannot be opened: {str(error).splitlines()[0]} If a "
                "program "
                "has it open to write, close that or make it read-only. "
                "Else run `outcomes refresh`."
            ) from None
        marts = marts_of(connection) if ours else {}
        if ours and max((x.schema_version for x in marts.values()), default=0) < SCHEMA_VERSION:
            raise EarlierVersion(
                "The warehouse is from an earlier version. Run `outcomes refresh`."
            )
        for usual, mart in displaced(marts).items():
            connection.execute(
                f"create temp view {quoted(usual)} as from warehouse.{quoted(mart.name)}"
            )
        # A user's model may have a schema of its own.
        schemas = connection.execute(
            "select schema_name from duckdb_schemas() where database_name = 'warehouse' "
            "and schema_name != ? order by schema_name != 'main', schema_name",
            [STORAGE],
        ).fetchall()
        path = ",".join(f"warehouse.{quoted(name)}" for (name,) in schemas)
        connection.execute(
            f"use warehouse; set search_path = {literal(path)}; set enable_progress_bar = false; "
            "set temp_directory = ''; set enable_external_access = false; "
            "set lock_configuration = true"
        )
        yield connection


def rows_of(connection: Connection, sql: str, *parameters: object) -> list[dict[str, Any]]:
    return connection.sql(sql, params=parameters).to_arrow_table().to_pylist()


@dataclass(frozen=True)
class Mart:
    name: str
    comment: str
    columns: list[tuple[str, str, str]]
    """These are each column's name, type and comment."""
    usual_name: str | None = None
    topic: str | None = None
    privacy: str | None = None
    question: str | None = None
    is_main: bool = False
    schema_version: int = 0
    """The fields from `usual_name` to here are its row of mart_index, if it has one."""
    relation: str = ""
    """This names its table in a query."""
    is_users: bool = False
    """This says that it is a user's model that has taken the name of one of ours."""

    @property
    def column_names(self) -> list[str]:
        return [name for name, _, _ in self.columns]

    @property
    def is_ours(self) -> bool:
        """Returns whether it is ours, and not a user's model, which may have taken such a name."""
        return self.usual_name in contracts() and not self.is_users

    @property
    def attributes(self) -> list[str]:
        """Returns the columns of our outcome_results that are the workspace's attributes."""
        if not self.is_ours or self.usual_name != "outcome_results":
            return []
        return self.column_names[len(contracts()["outcome_results"]["columns"]) :]

    @property
    def is_public(self) -> bool:
        """Returns whether it goes out with `export --public`."""
        if self.privacy:
            return self.privacy == "public"
        return PUBLIC in re.split(r"(?<=[.!?])\s+", self.comment.strip())


PUBLIC = "Safe to publish."
"""With this whole sentence in its description, a mart that declares no privacy is public."""


def marts_of(connection: Connection) -> dict[str, Mart]:
    rows = connection.execute(
        """
        select t.schema_name, t.table_name, coalesce(t.comment, ''),
            list((c.column_name, c.data_type, coalesce(c.comment, '')) order by c.column_index)
        from (
            select database_name, schema_name, table_name, comment from duckdb_tables()
            union all select database_name, schema_name, view_name, comment from duckdb_views()
        ) as t
        join duckdb_columns() as c using (database_name, schema_name, table_name)
        where t.database_name = 'warehouse' and t.schema_name != ?
        group by 1, 2, 3 order by t.table_name, t.schema_name != 'main', t.schema_name
        """,
        [STORAGE],
    ).fetchall()
    marts: dict[str, Mart] = {}
    for schema, table, comment, columns in rows:
        name = f"{schema}.{table}" if table in marts else table
        relation = f"warehouse.{quoted(schema)}.{quoted(table)}"
        marts[name] = Mart(name, comment, columns, relation=relation)
    # A workspace's own model may have taken the index's name, or an earlier version had none.
    for index in filter(None, map(marts.get, (f"mart_index{BUILTIN}", "mart_index"))):
        if {"usual_name", "schema_version"} <= set(index.column_names):
            for row in rows_of(connection, f"from warehouse.main.{index.name}"):
                if (name := row.pop("mart")) in marts:
                    marts[name] = replace(marts[name], **row)
            break
    return marts | {
        name: replace(marts[name], is_users=True) for name in displaced(marts) if name in marts
    }


def displaced(marts: dict[str, Mart]) -> dict[str, Mart]:
    """Returns our marts that gave way to a user's model, by their usual names."""
    return {x.usual_name: x for x in marts.values() if x.usual_name and x.usual_name != x.name}


def has_rows(connection: Connection, mart: Mart) -> bool:
    """Says whether a mart has any row. A user's view that cannot be read may have."""
    try:
        return bool(connection.execute(f"select 1 from {mart.relation} limit 1").fetchall())
    except duckdb.Error:
        return True


def mart_named(marts: dict[str, Mart], name: str) -> Mart:
    if name not in marts:
        raise UserError(
            f"There is no mart '{name}'.{did_you_mean(name, marts)} `outcomes marts` lists them."
        )
    return marts[name]


@contextmanager
def stream(
    workspace: Workspace, sql: str, dialect: str = "duckdb", ours: bool = False
) -> Iterator[pa.RecordBatchReader]:
    """Gives the result of one SELECT, a batch at a time."""
    sql = _in_duckdb(sql.removeprefix("\ufeff"), dialect)
    with connect(workspace, ours) as connection:
        try:
            statements = connection.extract_statements(sql)
            if len(statements) != 1 or statements[0].type != duckdb.StatementType.SELECT:
                raise UserError("A query is read-only: give exactly one SELECT statement.")
            yield connection.sql(statements[0].query).to_arrow_reader(BATCH_ROWS)
        except duckdb.PermissionException:
            raise UserError(
                "A query reads the marts alone, and no file. See `outcomes marts`."
            ) from None
        except (duckdb.Error, pa.ArrowException) as error:
            raise UserError(_explained(str(error), sql, marts_of(connection))) from None
        except OSError as error:
            # Arrow reports a fault in a later batch this way, with no error number.
            raise error if error.errno else UserError(str(error)) from None


def read_frame(workspace: Workspace, mart_or_sql: str, dialect: str = "duckdb") -> pl.DataFrame:
    if re.fullmatch(r"(\w+\.)?\w+", mart_or_sql):
        name = ".".join(map(quoted, mart_or_sql.split(".")))
        mart_or_sql, dialect = f"select * from {name}", "duckdb"
    with stream(workspace, mart_or_sql, dialect) as batches:
        return pl.DataFrame(batches.read_all())


def _in_duckdb(sql: str, dialect: str) -> str:
    if dialect == "duckdb":
        return sql
    import sqlglot

    known = [each.value for each in sqlglot.Dialects if each.value]
    if dialect not in known:
        raise UserError(
            f"There is no dialect '{dialect}'.{did_you_mean(dialect, known)} Use one of "
            f"{', '.join(known)}."
        )
    try:
        return ";\n".join(
            sqlglot.transpile(sql, dialect, "duckdb", unsupported_level=sqlglot.ErrorLevel.RAISE)
        )
    except sqlglot.errors.SqlglotError as error:
        reason = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        raise UserError(f"The query cannot be read as {dialect}: {reason}") from None


def _explained(message: str, sql: str, marts: dict[str, Mart]) -> str:
    if table := re.search(r'Table with name "?(.+?)"? does not exist', message):
        return (
            f"There is no mart '{table[1]}'.{did_you_mean(table[1], marts)} `outcomes "
            "marts` lists them."
        )
    column = re.search(r'(?:Referenced column|does not have a column named) "(.+?)"', message)
    named = [
        mart for name, mart in marts.items() if re.search(rf"\b{re.escape(name)}\b", sql, re.I)
    ]
    if not column or not named or any(column[1] == c[0] for mart in named for c in mart.columns):
        return message
    hint = did_you_mean(column[1], [name for mart in named for name in mart.column_names])
    return (
        f"There is no column '{column[1]}' here.{hint} `outcomes marts {named[0].name}` lists them."
    )
