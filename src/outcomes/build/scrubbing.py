"""Taking a person out of the published marts, when those cannot be built afresh."""

import duckdb

from outcomes.build.publishing import swap_in
from outcomes.files import replacing
from outcomes.quoting import literal, quoted
from outcomes.resources import BUILTIN, STORAGE
from outcomes.store.erasure import FORGOTTEN
from outcomes.workspace import Workspace

_PROSE = ("example", "message", "notes", "file", "answers")
"""These columns may name a person within other text."""


def scrub(workspace: Workspace, person: str) -> None:
    """Publishes a copy of the warehouse without the person's rows. Totals still count them.

    It is a new file, because deleted rows linger in an old one.
    """
    word = r"(^|[^\pL\pN])\Q" + person.replace("\\E", "\\E\\\\E\\Q") + r"\E($|[^\pL\pN])"
    with replacing(workspace.waiting) as draft, duckdb.connect() as connection:
        draft.unlink(missing_ok=True)
        connection.execute(
            f"attach {literal(workspace.warehouse)} as old (read_only); "
            f"attach {literal(draft)} as new (storage_version 'v1.0.0'); "
            "copy from database old to new (schema)"
        )
        tables = connection.execute(
            "select schema_name, table_name, "
            "coalesce(list(column_name) filter (data_type = 'VARCHAR'), []) "
            "from duckdb_columns() join duckdb_tables() using (database_name, schema_name, "
            "table_name) where database_name = 'old' group by all"
        ).fetchall()
        for schema, name, texts in tables:
            table = f"{quoted(schema)}.{quoted(name)}"
            keys = _columns_that_may_name(person, texts)
            kept = [f"{quoted(key)} is distinct from {literal(person)}" for key in keys]
            if schema == STORAGE and name.startswith("response_rows"):
                # These rows know their person only by the assessment.
                kept = [f"assessment_id not in ({_their_assessments(tables, person)})"]
            blanked = [
                f"regexp_replace({text}, {literal(word)}, '\\1{FORGOTTEN}\\2', 'g') as {text}"
                for text in texts
                if text in _PROSE
            ]
            changes = f"replace ({', '.join(blanked)})" if blanked else ""
            connection.execute(
                f"insert into new.{table} select * {changes} from old.{table} "
                f"where {' and '.join(kept) or 'true'}"
            )
        connection.execute("detach new")
    swap_in(workspace)


def _columns_that_may_name(person: str, texts: list[str]) -> list[str]:
    """Returns those of a table's columns of text in which the identifier means this person."""
    if "person_id" in texts:
        return ["person_id"]
    # A user's own mart may call the column anything, but a short identifier may also be a label.
    return texts if len(person) > 2 else []


def _their_assessments(tables: list[tuple[str, str, list[str]]], person: str) -> str:
    """Returns a query of the person's assessments, under whichever name our mart has."""
    names = {name for schema, name, _ in tables if schema == "main"}
    ours = f"assessments{BUILTIN}" if f"assessments{BUILTIN}" in names else "assessments"
    return f"select assessment_id from old.main.{ours} where person_id = {literal(person)}"
