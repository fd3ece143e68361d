"""Commands that only read."""

import json
import math
import sys
from decimal import Decimal
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from outcomes.cli.app import Folder, app, upgraded_workspace, workspace_of
from outcomes.cli.terminal import say, show_table
from outcomes.errors import UserError, counted
from outcomes.files import read_text
from outcomes.instruments.definition import name_key
from outcomes.settings.schema import Export

_PAGE_ROWS = 10_000
_MAIN = "Most people need only these"
_AT_A_GLANCE = ["value", "n", "mean", "difference", "ci_low", "ci_high", "signal", "status"]
"""A table of comparisons has these columns. The other formats have them all."""


class ResultFormat(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


Format = Annotated[ResultFormat, typer.Option("--format", help="A table rounds to four decimals.")]


class ExportFormat(StrEnum):
    parquet = "parquet"
    csv = "csv"
    excel = "excel"
    postgres = "postgres"


@app.command()
def query(
    context: typer.Context,
    sql: Annotated[
        str | None,
        typer.Argument(metavar="[SQL]", help="Without it or --file, standard input is read."),
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", "-f", help="Read the SQL from this file.")
    ] = None,
    kind: Format = ResultFormat.table,
    dialect: Annotated[
        str, typer.Option(help="Such as postgres, tsql, mysql, bigquery or snowflake.")
    ] = "duckdb",
    folder: Folder = None,
) -> None:
    """Run one read-only SELECT on the marts."""
    from outcomes.serve.query import stream

    workspace = workspace_of(context, folder)
    if (sql and file) or (not sql and not file and sys.stdin.isatty()):
        raise UserError("Give the SQL once: as an argument, with --file, or on standard input.")
    if file:
        sql = read_text(file)
    with stream(
        workspace, sys.stdin.read() if sql in (None, "-") else sql or "", dialect
    ) as batches:
        _write(batches, kind)


@app.command()
def compare(
    context: typer.Context,
    outcome: Annotated[
        str, typer.Argument(metavar="OUTCOME", help="As in outcome_results, such as phq9.total.")
    ],
    by: Annotated[
        list[str], typer.Option(metavar="COLUMN", help="Such as service, clinician or sex.")
    ],
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="SQL", help="Only these rows of outcome_results. May be repeated."),
    ] = None,
    kind: Format = ResultFormat.table,
    folder: Folder = None,
) -> None:
    """Compare groups on one outcome, allowing for their first scores and case mix."""
    from outcomes.serve.compare import compare as compared

    if len(by) > 1:
        raise UserError("Give --by once. To compare within one group of another, add --where.")
    rows = compared(upgraded_workspace(context, folder), outcome, by[0], where or [])
    if kind == ResultFormat.table:
        rows = rows.select(_AT_A_GLANCE)
    _write(rows.to_reader(), kind)


def _write(batches: Any, kind: ResultFormat) -> None:
    from outcomes.serve.spreadsheets import write_csv

    if kind == ResultFormat.csv:
        write_csv(batches, sys.stdout.buffer)
    elif kind == ResultFormat.json:
        _write_json(batches)
    else:
        _write_table(batches)


def _write_table(batches: Any) -> None:
    """Columns are aligned a page at a time, so that a large result streams."""
    rows = (
        row
        for batch in batches
        for row in zip(*(c.to_pylist() for c in batch.columns), strict=True)
    )
    n_rows = 0
    while (page := list(islice(rows, _PAGE_ROWS))) or not n_rows:
        show_table(batches.schema.names, page)
        n_rows += len(page)
        if len(page) < _PAGE_ROWS:
            break
    say(f"({counted(n_rows, 'row')})")


def _write_json(batches: Any) -> None:
    def plain(value: object) -> object:
        if isinstance(value, Decimal):
            return int(value) if value == int(value) else float(value)
        return None if isinstance(value, float) and not math.isfinite(value) else value

    names = batches.schema.names
    if len(set(names)) < len(names):
        raise UserError("JSON needs each column to have its own name. Rename one with AS.")
    separator = "["
    for row in (row for batch in batches for row in batch.to_pylist()):
        sys.stdout.write(
            separator + json.dumps({name: plain(v) for name, v in row.items()}, default=str)
        )
        separator = ",\n "
    print("[]" if separator == "[" else "]")


@app.command()
def marts(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None,
    folder: Folder = None,
    with_empty: Annotated[bool, typer.Option("--all", help="List the empty ones too.")] = False,
) -> None:
    """List the marts by topic, or one mart's columns with their comments."""
    from outcomes.serve.query import connect, has_rows, mart_named, marts_of

    with connect(workspace_of(context, folder)) as connection:
        known = marts_of(connection)
        if name is None:
            listed = [x for x in known.values() if with_empty or has_rows(connection, x)]
            _list_marts(listed, n_empty=len(known) - len(listed))
            return
    mart = mart_named(known, name)
    say(f"{mart.name}: {mart.comment}\n")
    show_table(
        ["column", "type", "comment"], [(n, kind.lower(), text) for n, kind, text in mart.columns]
    )


def _list_marts(listed: list[Any], n_empty: int) -> None:
    groups: dict[str, list[tuple[str, str, str]]] = {_MAIN: []}
    for mart in sorted(
        listed, key=lambda x: (x.usual_name != "outcome_results", not x.topic, x.topic or "")
    ):
        privacy = mart.privacy or ("public" if mart.is_public else "")
        heading = _MAIN if mart.is_main else (mart.topic or "other").capitalize()
        groups.setdefault(heading, []).append((mart.name, privacy, mart.question or mart.comment))
    for heading in filter(groups.get, groups):
        say(heading, "bold")
        show_table(["mart", "privacy", "what it answers"], groups[heading], "  ")
        say()
    if n_empty:
        say(f"Empty, and listed only with --all: {counted(n_empty, 'mart')}.")
    say("`outcomes marts NAME` describes a mart's columns.")


@app.command()
def explain(
    context: typer.Context,
    person: Annotated[str, typer.Argument(metavar="PERSON", help="The person_id.")],
    instrument: Annotated[
        str | None, typer.Option(metavar="ID", help="Only this instrument.")
    ] = None,
    folder: Folder = None,
) -> None:
    """Show how each of a person's scores came about, and which episodes count."""
    from outcomes.serve.episodes import explain_episodes
    from outcomes.serve.explain import explain as explanations

    workspace = upgraded_workspace(context, folder)
    assessments, rejected = explanations(workspace, person, instrument)
    for heading, *lines in explain_episodes(workspace, person):
        say(heading, "bold")
        say("".join(f"  {line}\n" for line in lines))
    for each in assessments:
        say(each.heading, "bold")
        say(f"  {each.source}")
        if each.items:
            show_table(["item", "answer", "step", "points"], each.items, "  ")
        for heading, *lines in each.scales:
            say("\n    ".join([f"  {heading}", *lines]))
        say()
    for line in rejected:
        say(line)


@app.command()
def export(
    context: typer.Context,
    to: Annotated[
        str | None,
        typer.Argument(
            metavar="[TO]",
            help="A folder, an .xlsx file, or postgresql://USER@HOST/DATABASE. "
            "Without it, the exports in the settings run.",
        ),
    ] = None,
    kind: Annotated[
        ExportFormat | None,
        typer.Option("--format", help="By default what TO implies, else parquet."),
    ] = None,
    public: Annotated[
        bool, typer.Option("--public", help="Only the marts that are safe to publish.")
    ] = False,
    mart: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this mart. May be repeated.")
    ] = None,
    schema: Annotated[str, typer.Option(help="The PostgreSQL schema.")] = "outcomes",
    folder: Folder = None,
    service: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only this service's rows.")
    ] = None,
    pseudonymise: Annotated[
        bool,
        typer.Option(
            "--pseudonymise",
            help="Replace identifiers by a keyed hash. The key is in OUTCOMES_PSEUDONYM_KEY.",
        ),
    ] = False,
) -> None:
    """Copy the marts to Parquet, CSV, Excel or PostgreSQL."""
    from outcomes.serve.export import export as write

    workspace = workspace_of(context, folder)
    is_narrowed = public or mart or service is not None or pseudonymise
    if not (to or kind or is_narrowed) and workspace.settings.exports:
        for each in workspace.settings.exports:
            say(write(workspace, each, workspace.root))
        return
    if kind == ExportFormat.postgres and not to:
        raise UserError("Give PostgreSQL's address, as in postgresql://USER@HOST:PORT/DATABASE.")
    parts = []
    if public:
        parts.append("public")
    if pseudonymise:
        parts.append("pseudonymised")
    if service is not None:
        parts.append(f"service_{name_key(service)}")
    to = to or str(workspace.root / "exports" / ("_".join(parts) or "all"))
    endings = {".xlsx": "excel", ".csv": "csv"}
    is_postgres = to.startswith(("postgres://", "postgresql://"))
    implied = "postgres" if is_postgres else endings.get(Path(to).suffix, "parquet")
    keys = {
        "format": kind.value if kind else implied,
        "to": to,
        "public": public,
        "marts": mart or [],
        "schema": schema,
        "service": service,
        "pseudonymise": pseudonymise,
    }
    say(write(workspace, Export.model_validate(keys), Path()))


@app.command()
def dashboard(
    context: typer.Context,
    source: Annotated[
        str | None,
        typer.Argument(
            metavar="[SOURCE]",
            help="postgresql://USER@HOST/DATABASE, or the warehouse's path as Superset sees it. "
            "By default, its path here.",
        ),
    ] = None,
    schema: Annotated[str, typer.Option(help="The PostgreSQL schema.")] = "outcomes",
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="By default superset.zip in the workspace."),
    ] = None,
    folder: Folder = None,
    counts_only: Annotated[
        bool, typer.Option("--counts-only", help="Leave out the dashboard on rows of people.")
    ] = False,
) -> None:
    """Write dashboards for Apache Superset to import."""
    from outcomes.serve.superset import write_bundle

    workspace = upgraded_workspace(context, folder)
    say(f"Bundle: {write_bundle(workspace, output, source, schema, counts_only)}")
    say("In Superset, open Dashboards, choose Import, and give it this file.")
    say("It shows exact counts, so it is for staff and not for the public.")
    if not counts_only:
        say("Its dataset outcome_results has rows of people. --counts-only leaves that out.")
