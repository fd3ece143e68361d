"""The record of what was exported, and of where personal data were sent."""

from pathlib import Path
from typing import Any

from outcomes.files import read_json, size_and_time, write_json
from outcomes.store.places import as_found, as_recorded
from outcomes.workspace import Workspace


def private_exports(workspace: Workspace) -> list[str]:
    """Lists every place to which person-level marts may have gone."""
    places = read_json(workspace.store / "exports.json", [])
    return [as_found(workspace.root, place) for place in places]


def record_private_export(workspace: Workspace, place: str) -> None:
    places = {as_recorded(workspace.root, each) for each in (*private_exports(workspace), place)}
    write_json(workspace.store / "exports.json", sorted(places))


def exported_files(workspace: Workspace) -> dict[str, dict[str, Any]]:
    """Returns the `stamp` of each file that an export wrote, and whether it `is_public`."""
    files = read_json(workspace.store / "exported.json", {})
    return {as_found(workspace.root, path): each for path, each in files.items()}


def record_exported_files(workspace: Workspace, files: dict[Path, bool]) -> None:
    known = {path: each for path, each in exported_files(workspace).items() if Path(path).exists()}
    for path, is_public in files.items():
        known[str(path)] = {"stamp": size_and_time(path), "is_public": is_public}
    write_json(
        workspace.store / "exported.json",
        {as_recorded(workspace.root, path): each for path, each in known.items()},
    )
