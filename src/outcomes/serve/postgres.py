"""Replacing the marts in a PostgreSQL schema, in one transaction."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from outcomes.contracts import grain_of
from outcomes.documents import digest
from outcomes.errors import UserError
from outcomes.quoting import quoted
from outcomes.serve.ownership import NOT_FOR_SHARING, has_columns_of
from outcomes.serve.query import Connection, Mart
from outcomes.serve.spreadsheets import plain_frame
from outcomes.settings.schema import Export

if TYPE_CHECKING:
    from outcomes.serve.postgres_references import Merge

_TYPES = {
    "BIGINT": "bigint",
    "INTEGER": "integer",
    "SMALLINT": "smallint",
    "TINYINT": "smallint",
    "HUGEINT": "numeric",
    "DECIMAL": "numeric",
    "DOUBLE": "double precision",
    "FLOAT": "real",
    "BOOLEAN": "boolean",
    "DATE": "date",
    "TIMESTAMP": "timestamp without time zone",
}


_MARKS = {True: "outcomes_warehouse_public", False: "outcomes_warehouse_private"}
"""A table is ours if it has a check constraint of one of these names, which always holds."""
_KEY = "outcomes_warehouse_key_"
_NAME_BYTES = 63
# Unlike information_schema, the catalogue also shows the tables that we have no rights to.
_HELD = f"""
    select c.relname, obj_description(c.oid, 'pg_class'),
        array(select conname::text from pg_constraint where conrelid = c.oid),
        (select json_object_agg(
            attname, array[format_type(atttypid, null), col_description(c.oid, attnum)])
         from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped),
        exists(select from pg_constraint where conrelid = c.oid and contype = 'p'
            and not starts_with(conname, '{_KEY}'))
    from pg_class as c join pg_namespace as n on c.relnamespace = n.oid
    where n.nspname = %s and c.relkind in ('r', 'p', 'v', 'm', 'f')
"""


@dataclass(frozen=True)
class _Table:
    comment: str | None
    constraints: list[str]
    columns: dict[str, list[str]]
    """This gives each column's type and comment."""
    has_users_primary_key: bool = False

    def is_ours(self, mart: Mart, was_used: bool) -> bool:
        """Says whether an export of ours wrote this table.

        Earlier versions left no mark, but wrote the mart's comments, where it had any.
        """
        if set(self.constraints) & set(_MARKS.values()):
            return True
        same = sum(
            bool(said) and self.columns.get(name, ["", ""])[1] == said
            for name, _, said in mart.columns
        )
        is_commented = 2 * same > len(self.columns) or (
            mart.comment and mart.comment == self.comment
        )
        return has_columns_of(mart, self.columns) and bool(is_commented or was_used)


@dataclass(frozen=True)
class Key:
    """This lists the columns that tell a table's rows apart."""

    columns: list[str]
    has_nulls: bool
    """A key with nulls cannot be a primary key. A row of totals, for one, has no service."""


def key_of(connection: Connection, mart: Mart, select: str) -> Key | None:
    """Returns the grain of one of our marts, or a user's primary key, if these rows keep to it."""
    declared = connection.execute(
        "select constraint_column_names from duckdb_constraints() where constraint_type = "
        "'PRIMARY KEY' and database_name = 'warehouse' and table_name = ?",
        [mart.name],
    ).fetchall()
    columns = (
        declared[0][0] if declared else [] if mart.is_users else grain_of(mart.usual_name or "")
    )
    if not columns or not set(columns) <= set(mart.column_names):
        return None
    listed, any_null = ", ".join(map(quoted, columns)), " is null or ".join(map(quoted, columns))
    repeats, has_nulls = connection.execute(
        f"select max(n) > 1, bool_or({any_null} is null) "
        f"from (select {listed}, count(*) as n from ({select}) group by all)"
    ).fetchall()[0]
    return None if repeats else Key(columns, bool(has_nulls))


def place_of(wanted: Export) -> str:
    return f"{wanted.to}, schema {wanted.postgres_schema}"


def _short(name: str) -> str:
    """Shortens a name to PostgreSQL's limit, ending it with a hash.

    PostgreSQL would cut a long name silently, and perhaps make two alike.
    """
    if len(name.encode()) <= _NAME_BYTES:
        return name
    return f"{name.encode()[: _NAME_BYTES - 9].decode(errors='ignore')}_{digest(name)[:8]}"


def replace_marts(
    wanted: Export,
    marts: Sequence[Mart],
    batches: Callable[[str], pa.RecordBatchReader],
    unsafe: list[str],
    was_used: bool = False,
    notes: list[str] | None = None,
    left: list[str] | None = None,
    keys: Mapping[str, Key | None] | None = None,
) -> str:
    """Writes the marts to PostgreSQL, and returns where they went.

    Tables are emptied and refilled, never dropped, so grants and views on them live on. It adds to
    `notes` what was changed to fit, and to `left` our private tables that are not renewed.
    """
    notes, left = [] if notes is None else notes, [] if left is None else left
    try:
        import psycopg
    except ImportError:
        raise UserError(
            "PostgreSQL needs an extra: pip install 'outcomes-warehouse[postgres]'"
        ) from None
    from outcomes.serve.postgres_references import Merge, references_to, referred_to_first

    try:
        address = psycopg.conninfo.conninfo_to_dict(wanted.to)
    except psycopg.Error:
        raise UserError(
            "Give PostgreSQL's address as postgresql://USER@HOST:PORT/DATABASE."
        ) from None
    if "password" in address:
        raise UserError(
            "Take the password out of PostgreSQL's address, and set PGPASSWORD instead."
        )
    schema = wanted.postgres_schema
    try:
        with psycopg.connect(wanted.to, connect_timeout=15, client_encoding="utf8") as connection:
            rows = connection.execute(_HELD, [schema]).fetchall()
            held = {
                name: _Table(comment, marks, columns or {}, has_key)
                for name, comment, marks, columns, has_key in rows
            }
            private = [name for name, table in held.items() if _MARKS[False] in table.constraints]
            names = {_short(mart.name): mart for mart in marts}
            left += [name for name in private if name not in names]
            personal = [name for name, table in held.items() if "person_id" in table.columns]
            found = {*left, *personal, *held.keys() & set(map(_short, unsafe))} - names.keys()
            if wanted.public and found:
                raise UserError(
                    f"{schema}.{min(found)} is not safe to publish. Use another schema."
                )
            if wanted.is_for_sharing and found:
                raise UserError(f"{schema}.{min(found)} {NOT_FOR_SHARING}. Use another schema.")
            for name in sorted(held.keys() & names.keys()):
                if not held[name].is_ours(names[name], was_used):
                    raise UserError(
                        f"{schema}.{name} is not from an export of ours, so nothing was changed. "
                        "Export to a schema of its own, with --schema."
                    )
            if not connection.execute(
                "select 1 from pg_namespace where nspname = %s", [schema]
            ).fetchone():
                connection.execute(
                    psycopg.sql.SQL("create schema {}").format(psycopg.sql.Identifier(schema))
                )
            references = references_to(connection, schema)
            in_order = referred_to_first(list(names), schema, references)
            merges = {
                name: Merge(connection, schema, name, references[name])
                for name in in_order
                if name in references
            }
            for name in in_order:
                mart, merge = names[name], merges.get(name)
                rows, key = batches(mart.name), (keys or {}).get(mart.name)
                notes += _replace(connection, schema, mart, held.get(name), rows, key, merge)
            for merge in reversed(merges.values()):
                merge.delete_what_is_gone()
    except psycopg.Error as error:
        if error.sqlstate is None or error.sqlstate.startswith(("08", "28")):
            hint = "Check the address, and PGPASSWORD."
        elif error.sqlstate == "42501":
            hint = "Give this user the rights to that schema, and to read tables that refer to it."
        elif error.sqlstate == "23503":
            hint = "Mend the rows that refer to what has left the marts, or drop that foreign key."
        else:
            hint = "Check what has been added to our tables there, or use another schema."
        raise UserError(
            f"PostgreSQL at {wanted.to}: {' '.join(str(error).split())} Nothing was changed there. "
            f"{hint}"
        ) from None
    return place_of(wanted)


def _replace(
    connection: Any,
    schema: str,
    mart: Mart,
    held: _Table | None,
    batches: pa.RecordBatchReader,
    key: Key | None,
    merge: "Merge | None",
) -> list[str]:
    from psycopg.sql import SQL, Identifier, Literal

    def run(sql: str, *parts: Any) -> None:
        connection.execute(SQL(sql).format(table, *parts))

    table, names = Identifier(schema, _short(mart.name)), mart.column_names
    notes = [
        f"{n} is too long, and is called {_short(n)}" for n in (mart.name, *names) if n != _short(n)
    ]
    if not held:
        run("create table {} ()")
    if not merge:
        # Unlike truncate, delete lets readers see the old rows until the commit.
        run("delete from {}")
    if not held or _MARKS[mart.is_public] not in held.constraints:
        run("alter table {} drop constraint if exists {}", Identifier(_MARKS[not mart.is_public]))
        run("alter table {} add constraint {} check (true)", Identifier(_MARKS[mart.is_public]))
    # A key's name stands for what it is, so it is changed only when the mart's grain changes.
    key_name = f"{_KEY}{digest([mart.name, repr(key)])[:16]}"
    held_keys = [name for name in (held.constraints if held else ()) if name.startswith(_KEY)]
    for name in (each for each in held_keys if each != key_name):
        run("alter table {} drop constraint {}", Identifier(name))
    run("comment on table {} is {}", Literal(mart.comment))
    for name, kind, comment in mart.columns:
        column, own = Identifier(_short(name)), _TYPES.get(kind.split("(")[0], "text")
        if not held or _short(name) not in held.columns:
            run("alter table {} add {} {}", column, SQL(own))
        elif held.columns[_short(name)][0] != own:
            run("alter table {} alter {} type {} using null", column, SQL(own))
        run("comment on column {}.{} is {}", column, Literal(comment))
    listed = SQL(", ").join(Identifier(_short(name)) for name in names)
    if merge:
        merge.begin()
    with connection.cursor().copy(
        SQL("copy {} ({}) from stdin (format csv)").format(
            merge.incoming if merge else table, listed
        )
    ) as copy:
        for batch in batches:
            text = plain_frame(batch).write_csv(include_header=False, quote_style="non_numeric")
            if "\0" in text:
                notes.append(f"in {mart.name}, NUL, which PostgreSQL cannot hold, became \ufffd")
            copy.write(text.replace("\0", "\ufffd"))
    if merge:
        merge.add_and_update([_short(name) for name in names])
    if key and key_name not in held_keys:
        is_primary = not key.has_nulls and not (held and held.has_users_primary_key)
        rule = SQL("primary key" if is_primary else "unique")
        columns = SQL(", ").join(Identifier(_short(name)) for name in key.columns)
        run("alter table {} add constraint {} {} ({})", Identifier(key_name), rule, columns)
    return notes
