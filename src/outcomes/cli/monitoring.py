"""Commands that say how a workspace is, to a person or to a monitor."""

import json
from typing import Annotated

import typer

from outcomes.cli.app import Folder, app, workspace_of
from outcomes.cli.terminal import say, show_table


@app.command()
def status(
    context: typer.Context,
    as_json: Annotated[bool, typer.Option("--json", help="For a monitor to read.")] = False,
    folder: Folder = None,
) -> None:
    """Show freshness, loads, calibrations and the last error."""
    from outcomes.serve.status import status as status_of

    found = status_of(workspace_of(context, folder))
    if as_json:
        print(json.dumps(found, indent=2))
        return
    published = (
        f"Published {found['published_at']} UTC" if found["published_at"] else "Never published"
    )
    state = "up to date with its files" if found["is_up_to_date"] else "due a refresh"
    say(f"{published}, and {state}.", "bold")
    if found["newest_assessment"]:
        say(f"Newest assessment: {found['newest_assessment']}, {found['days_old']:,} days ago")
    for note in found["notes"]:
        say(note)
    if found["waiting_in_inbox"]:
        say(f"Not loaded from inbox/: {', '.join(found['waiting_in_inbox'])}")
    for source in found["sources"]:
        when = f"{source['pulled_at']} UTC, {source['hours_old']} hours ago"
        stale = " It is stale." if source["is_stale"] else ""
        when = when if source["pulled_at"] else "never"
        say(f"Source {source['name']}: last pulled {when}.{stale}")
    if run := found["last_run"]:
        say(f"Last run: {run['started_at']} UTC, {run['status']}")
    if run := found["last_error"]:
        say(f"Last error: {run['started_at']} UTC, {run['message'] or run['status']}")
    standing = [load for load in found["loads"] if not load["is_replaced"]]
    for rows in filter(None, (standing, found["calibrations"])):
        say()
        show_table(list(rows[0]), [list(row.values()) for row in rows])


@app.command()
def check(
    context: typer.Context,
    max_age: Annotated[
        int | None,
        typer.Option(metavar="DAYS", min=0, help="Also if the newest assessment is older."),
    ] = None,
    signals: Annotated[
        bool, typer.Option("--signals", help="Also for standing risk answers and new findings.")
    ] = False,
    folder: Folder = None,
) -> None:
    """For a monitor: exit 4, with a line for each reason, if the last refresh went wrong."""
    from outcomes.serve.check import reasons_for_attention

    reasons = reasons_for_attention(workspace_of(context, folder), max_age, signals)
    for reason in reasons:
        print(reason)
    if reasons:
        raise typer.Exit(4)
