"""The commands that keep what was sent to a funder, and say what has moved since."""

from pathlib import Path
from typing import Annotated

import typer

from outcomes.cli.app import Folder, app, upgraded_workspace, workspace_of
from outcomes.cli.terminal import progress, say, show_table

_MOST_ROWS = 100
Name = Annotated[str, typer.Argument(metavar="NAME", help="The return's name, such as 2025-Q3.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", help="By default a workbook in returns/.")
]
returns = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
app.add_typer(returns, name="returns", help="Keep the indicators as sent, and see what has moved.")


@returns.command()
def save(
    context: typer.Context,
    name: Name,
    standard: Annotated[str | None, typer.Option(metavar="ID", help="Only this standard.")] = None,
    period: Annotated[
        str | None, typer.Option(help="Only this one: all, a year, or a quarter such as 2025-Q3.")
    ] = None,
    public: Annotated[
        bool, typer.Option("--public", help="Round the workbook's counts, and hide small ones.")
    ] = False,
    output: Output = None,
    folder: Folder = None,
    start: Annotated[
        str | None,
        typer.Option(
            "--from", metavar="DATE", help="Only results that became known from this day."
        ),
    ] = None,
    end: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="The last such day, as 2025-09-30.")
    ] = None,
) -> None:
    """Keep the indicators as they stand, and write them as a workbook."""
    from outcomes import jobs
    from outcomes.cli.summaries import end_with

    workspace = workspace_of(context, folder)
    with progress() as announce:
        run, path = jobs.save_return(
            workspace, name, standard, period, public, output, announce, start, end
        )
    say(f"Saved the return {name}.", "bold")
    say(f"Workbook: {path}")
    if not public:
        say("Its counts are exact. For rounded ones, save a return with --public.")
    end_with(run.intake)


@returns.command()
def write(context: typer.Context, name: Name, output: Output = None, folder: Folder = None) -> None:
    """Write a saved return's workbook again, with the figures as they were saved."""
    from outcomes import jobs

    say(f"Workbook: {jobs.write_return(workspace_of(context, folder), name, output)}")


@returns.command()
def compare(context: typer.Context, name: Name, folder: Folder = None) -> None:
    """Say which figures have moved since a return was saved, and why."""
    from outcomes.serve.returns import causes_of, moved_figures, saved_returns

    workspace = upgraded_workspace(context, folder)
    moved = moved_figures(workspace, name)
    if moved:
        say(f"Figures of the return {name} that have moved: {len(moved):,}.", "bold")
    else:
        say(f"Nothing in the return {name} has moved.")
    (saved,) = (each for each in saved_returns(workspace) if each["name"] == name)
    if saved["changed_settings"]:
        say(f"The settings have changed since it was saved: {saved['changed_settings']}.")
    if not moved:
        return
    if not saved["has_its_settings"]:
        say(
            "Version 0.3 saved it. What the settings or this version's corrected rules have moved "
            "may be listed as a change in the records."
        )
    say("The causes:")
    for cause in causes_of(moved):
        say(f"  {cause}")
    say()
    rows = [
        (
            f"{row['standard']}.{row['indicator']}",
            row["service"] or "All services",
            row["period"],
            _figure(row["saved_n_met"], row["saved_n"], row["saved_rate"]),
            _figure(row["n_met"], row["n"], row["rate"]),
            row["why"],
        )
        for row in moved[:_MOST_ROWS]
    ]
    show_table(["indicator", "service", "period", "sent", "now", "why"], rows)
    if len(moved) > _MOST_ROWS:
        say(f"The other {len(moved) - _MOST_ROWS:,} are in the mart `returns`, where has_moved.")


def _figure(n_met: int, n: int | None, rate: float | None) -> str:
    return "no rate" if rate is None else f"{n_met:,} of {n:,} ({rate:.1%})"


@returns.command("list")
def list_returns(context: typer.Context, folder: Folder = None) -> None:
    """List the saved returns, with how many of their figures have moved."""
    from outcomes.serve.returns import saved_returns

    if saved := saved_returns(upgraded_workspace(context, folder)):
        rows = [(x["name"], str(x["saved_at"]), x["n_figures"], x["n_moved"]) for x in saved]
        show_table(["return", "saved (UTC)", "figures", "moved"], rows)
    else:
        say("No return is saved yet. `outcomes returns save NAME` keeps one.")
