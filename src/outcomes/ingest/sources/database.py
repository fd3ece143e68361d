"""Runs one read-only query against a database, and streams its rows."""

import math
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import sqlalchemy
import sqlglot
from sqlglot import exp

from outcomes.errors import UserError
from outcomes.ingest.readers.text import FALLBACK
from outcomes.settings.schema import Source

BATCH_ROWS = 5_000
_KINDS = {"postgres": "postgresql", "mariadb": "mysql"}
_DRIVERS = {"postgresql": "psycopg", "mysql": "pymysql", "mssql": "pymssql", "sqlite": "pysqlite"}
_DIALECTS = {"postgresql": "postgres", "mssql": "tsql"}
_READ_ONLY = {
    "postgresql": "set transaction read only",
    "mysql": "set session transaction read only",
    "sqlite": "pragma query_only = on",
}
"""These statements make a connection read-only.

SQL Server has no such mode. There the query must parse as a SELECT, and nothing is committed.
"""


def batches(source: Source, secret: str, root: Path) -> Any:
    """Yields the column names and the rows of each batch of the query's result."""
    url = sqlalchemy.make_url(source.url or "")
    named, _, driver = url.drivername.partition("+")
    kind, query = _KINDS.get(named, named), (source.query or "").strip().rstrip(";")
    _check_is_a_select(query, kind)
    if kind == "duckdb":
        yield from _from_duckdb(root / (url.database or ""), query)
        return
    driver = driver or _DRIVERS[kind]
    url = url.set(drivername=f"{kind}+{driver}", password=secret or None)
    if kind == "sqlite":
        address = (root / (url.database or "")).resolve().as_uri()
        url = url.set(database=address, query={"mode": "ro", "uri": "true"})
    # The server's timeout falls a little after our own, so that it stops once we have given up.
    seconds = math.ceil(source.timeout_seconds) + 2
    limits = {
        "psycopg": {"connect_timeout": seconds},
        "pymysql": {"connect_timeout": seconds, "read_timeout": seconds},
        "pymssql": {"login_timeout": seconds, "timeout": seconds},
    }
    try:
        engine = sqlalchemy.create_engine(
            url, poolclass=sqlalchemy.NullPool, connect_args=limits.get(driver, {})
        )
    except ImportError:
        extra = "postgres" if kind == "postgresql" else kind
        needed = f"'outcomes-warehouse[{extra}]'" if driver == _DRIVERS[kind] else driver
        raise UserError(f"its driver is missing. Run: pip install {needed}") from None
    with engine.connect() as connection:
        if kind == "sqlite":
            # SQLite stores any bytes as text, and its driver would stop at the first odd one.
            decode = partial(_decoded, encoding=source.encoding or FALLBACK)
            connection.connection.driver_connection.text_factory = decode  # type: ignore[union-attr]
        if kind in _READ_ONLY:
            connection.exec_driver_sql(_READ_ONLY[kind])
        if kind == "postgresql":
            connection.exec_driver_sql(f"set local statement_timeout = {1000 * seconds}")
        streaming = connection.execution_options(stream_results=True, no_parameters=True)
        names = None
        try:
            result = streaming.exec_driver_sql(query)
            names = list(result.keys())
            yield names, result.fetchmany(BATCH_ROWS)
            while rows := result.fetchmany(BATCH_ROWS):
                yield names, rows
        except Exception as error:
            if names is None and not _may_quote_a_cell(error):
                raise
            raise _stopped_by(getattr(error, "orig", error)) from None


def _from_duckdb(path: Path, query: str) -> Any:
    """Yields batches from a DuckDB file. DuckDB is always installed, so SQLAlchemy is not used."""
    if not path.is_file():
        raise UserError(f"there is no file {path}. Write its address as duckdb:///PATH")
    config: dict[str, Any] = {"autoinstall_known_extensions": False}
    with duckdb.connect(path, read_only=True, config=config) as connection:
        try:
            names = [column[0] for column in connection.execute(query).description]
            yield names, connection.fetchmany(BATCH_ROWS)
            while rows := connection.fetchmany(BATCH_ROWS):
                yield names, rows
        except (duckdb.BinderException, duckdb.CatalogException, duckdb.ParserException):
            raise
        except duckdb.Error as error:
            raise _stopped_by(error) from None


def _stopped_by(error: object) -> ConnectionError:
    """Returns an error that names only the type of the original, whose text may quote a record."""
    return ConnectionError(
        f"its rows stopped with {type(error).__name__}. The server's words may quote a record, so "
        "run the query yourself to see them"
    )


def _decoded(text: bytes, encoding: str) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode(encoding, "replace")


def _may_quote_a_cell(error: Exception) -> bool:
    """Returns whether the error is about the data. An error in the query quotes only the query."""
    return isinstance(error, sqlalchemy.exc.DataError | UnicodeError)


def _check_is_a_select(query: str, kind: str) -> None:
    """Raises UserError unless the query is a single SELECT.

    A query that cannot be parsed is allowed if it has no semicolon and no INTO, except on SQL
    Server, which has no read-only mode to fall back on.
    """
    try:
        statements = [
            statement for statement in sqlglot.parse(query, _DIALECTS.get(kind, kind)) if statement
        ]
    except sqlglot.errors.SqlglotError:
        if kind != "mssql" and ";" not in query and " into " not in " ".join(query.lower().split()):
            return
        raise UserError(
            "its query cannot be checked. Put it in a view, and select from that."
        ) from None
    statements = [statement for statement in statements if not isinstance(statement, exp.Semicolon)]
    is_select = len(statements) == 1 and isinstance(statements[0], exp.Query)
    if not is_select or statements[0].find(exp.Into, exp.DML):
        raise UserError("a source is read-only. Give its query as one SELECT.")
