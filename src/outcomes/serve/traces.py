"""Finding a person in what the user has added: their settings, dbt files and marts."""

import re
from pathlib import Path

from outcomes.errors import UserError
from outcomes.files import read_text
from outcomes.quoting import literal, quoted
from outcomes.serve.identifiers import is_named_like_an_identifier, words_in
from outcomes.serve.query import Mart, connect, marts_of
from outcomes.store.cleaning import mentions
from outcomes.workspace import Workspace

_LEAST_LENGTH = 3
"""An identifier this long is listed wherever it stands. Listing too much costs only a look."""


def own_files_naming(workspace: Workspace, person: str) -> list[Path]:
    """Lists the settings and dbt files that hold the identifier.

    A very short one, such as 17, counts only as a whole cell of a seed or as a whole quoted text.
    """
    found = []
    for path in (workspace.settings_file, *workspace.dbt_files):
        text = read_text(path)
        for name in _spellings(person):
            whole = rf"'{re.escape(name)}'"
            if len(name) >= _LEAST_LENGTH and path != workspace.settings_file:
                whole = rf"(?<![^\W_]){re.escape(name)}(?![^\W_])"
            elif path.suffix == ".csv":
                whole = rf'(?:^|[,;|\t]) *"?{re.escape(name)}"? *(?:[,;|\t\r]|$)'
            if mentions(text, name) or re.search(whole, text, re.MULTILINE):
                found.append(path)
                break
    return found


def own_marts_naming(workspace: Workspace, person: str) -> list[str]:
    """Lists the user's marts that hold the identifier, as one that is made from a seed may."""
    try:
        with connect(workspace) as connection:
            return [
                mart.name
                for mart in marts_of(connection).values()
                if not mart.is_ours
                and connection.sql(
                    f"select 1 from {mart.relation} where {_holds(mart, person)} limit 1"
                ).fetchall()
            ]
    except UserError:
        # Spark's marts have no local copy when its output is remote.
        return []


def _holds(mart: Mart, person: str) -> str:
    """Returns SQL for whether a row holds the identifier.

    A very short number in a column of counts is taken for a count.
    """
    tests = ["false"]
    for column, kind, _ in mart.columns:
        cell = words_in(f"{quoted(column)}::varchar")
        for name in _spellings(person):
            if len(name) >= _LEAST_LENGTH and not kind.startswith(("DATE", "TIME")):
                tests.append(f"contains({cell}, {words_in(literal(name))})")
            elif kind == "VARCHAR" or is_named_like_an_identifier(column):
                tests.append(f"{cell} = {words_in(literal(name))}")
    return " or ".join(tests)


def _spellings(person: str) -> set[str]:
    """Returns the identifier both with and without its service.

    Under `person_ids: per_service`, a person is North/17 to us and 17 in the user's files.
    """
    return {person, person.rpartition("/")[2] or person}
