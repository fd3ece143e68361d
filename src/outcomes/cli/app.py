"""The application, and the option that every command shares."""

from pathlib import Path
from typing import Annotated

import typer

from outcomes import __version__
from outcomes.cli.terminal import progress
from outcomes.workspace import Workspace

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Folder = Annotated[
    Path | None,
    typer.Option(
        "--workspace", "-w", metavar="DIR", help="The workspace; by default the current folder."
    ),
]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def options(
    context: typer.Context,
    folder: Folder = None,
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Questionnaire answers in; scores, change and service outcomes out.

    Try `outcomes demo`, or `outcomes start FILE` on a file of your own.
    """
    context.obj = folder


def folder_of(context: typer.Context, folder: Path | None) -> Path:
    """Returns the workspace's folder. --workspace may come before the command or after it."""
    return folder or context.obj or Path()


def workspace_of(context: typer.Context, folder: Path | None) -> Workspace:
    return Workspace(folder_of(context, folder))


def upgraded_workspace(context: typer.Context, folder: Path | None) -> Workspace:
    """Returns the workspace, built again first if an earlier version published its marts."""
    from outcomes import jobs

    workspace = workspace_of(context, folder)
    with progress() as announce:
        jobs.upgrade(workspace, announce)
    return workspace
