"""Renewing a PostgreSQL table that other tables refer to, without touching their rows.

Emptying such a table would fail, or with `on delete cascade` would empty theirs. So its rows are
changed in place, and one that has left the marts is deleted only if nothing refers to it.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from psycopg.sql import SQL, Composable, Identifier

from outcomes.errors import UserError

_NAMES_OF = """array(
    select attname::text from unnest({0}key) with ordinality as listed (attnum, place)
    join pg_attribute as a on a.attrelid = {0}relid and a.attnum = listed.attnum order by place
)"""
_FOREIGN_KEYS = f"""
    select ours.relname, their_schema.nspname, theirs.relname,
        {_NAMES_OF.format("con")}, {_NAMES_OF.format("conf")}, confdeltype in ('a', 'r')
    from pg_constraint
    join pg_class as ours on ours.oid = confrelid
    join pg_namespace as our_schema on our_schema.oid = ours.relnamespace
    join pg_class as theirs on theirs.oid = conrelid
    join pg_namespace as their_schema on their_schema.oid = theirs.relnamespace
    where contype = 'f' and conparentid = 0 and our_schema.nspname = %s
"""


@dataclass(frozen=True)
class Reference:
    """This is a foreign key by which `columns` of another table refer to `our_columns`."""

    schema: str
    table: str
    columns: list[str]
    our_columns: list[str]
    forbids_deleting: bool
    """If this is false, deleting one of our rows would delete or change rows of that table."""


def references_to(connection: Any, schema: str) -> dict[str, list[Reference]]:
    """Returns the foreign keys that refer to each table of the schema."""
    found = defaultdict(list)
    for ours, *described in connection.execute(_FOREIGN_KEYS, [schema]).fetchall():
        found[ours].append(Reference(*described))
    return dict(found)


def referred_to_first(
    names: Sequence[str], schema: str, references: Mapping[str, list[Reference]]
) -> list[str]:
    """Orders our tables for filling, since a user may have joined two of them by a foreign key."""

    def dependants(name: str) -> set[str]:
        found, waiting = set(), [name]
        while waiting:
            for each in references.get(waiting.pop(), []):
                if each.table not in found and each.schema == schema:
                    found.add(each.table)
                    waiting.append(each.table)
        return found

    return sorted(names, key=lambda name: -len(dependants(name)))


@dataclass(frozen=True)
class Merge:
    """Brings one table up to date from a temporary one, which has the mart's rows."""

    connection: Any
    schema: str
    table: str
    references: list[Reference]

    @property
    def incoming(self) -> Identifier:
        return Identifier("pg_temp", self.table)

    def begin(self) -> None:
        self._run("create temp table {incoming} on commit drop as table {table} with no data")

    def add_and_update(self, columns: Sequence[str]) -> None:
        listed = SQL(", ").join(map(Identifier, columns))
        new = SQL(", ").join(Identifier("fresh", name) for name in columns)
        self._run(
            "update {table} as held set ({listed}) = row({new}) from {incoming} as fresh "
            "where {is_same}",
            listed=listed,
            new=new,
        )
        self._run(
            "insert into {table} ({listed}) select {new} from {incoming} as fresh "
            "where not exists (select from {table} as held where {is_same})",
            listed=listed,
            new=new,
        )

    def delete_what_is_gone(self) -> None:
        gone = "{table} as held where not exists (select from {incoming} as fresh where {is_same})"
        if not self._run(f"select from {gone} limit 1").fetchall():
            return
        # With this, a row policy on their table gives an error instead of hiding rows from us.
        self._run("set local row_security = off")
        for each in (each for each in self.references if not each.forbids_deleting):
            pairs = zip(each.columns, each.our_columns, strict=True)
            if self._run(
                f"select from {gone} and exists (select from {{theirs}} as theirs where {{refers}})"
                " limit 1",
                theirs=Identifier(each.schema, each.table),
                refers=_all_equal("theirs", "held", list(pairs)),
            ).fetchall():
                raise UserError(
                    f"{each.schema}.{each.table} refers to rows of {self.schema}.{self.table} that "
                    "are no longer in the marts, and deleting those would delete or change its "
                    "own. Nothing was changed there. Mend those rows, or drop that foreign key."
                )
        self._run(f"delete from {gone}")

    def _run(self, sql: str, **parts: Composable) -> Any:
        key = dict.fromkeys(name for each in self.references for name in each.our_columns)
        return self.connection.execute(
            SQL(sql).format(
                table=Identifier(self.schema, self.table),
                incoming=self.incoming,
                is_same=_all_equal("held", "fresh", [(name, name) for name in key]),
                **parts,
            )
        )


def _all_equal(one: str, other: str, pairs: list[tuple[str, str]]) -> Composable:
    return SQL(" and ").join(
        SQL("{} = {}").format(Identifier(one, left), Identifier(other, right))
        for left, right in pairs
    )
