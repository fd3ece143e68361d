"""The record of what was exported, and of where personal data were sent."""

from pathlib import Path
from typing import Any

from outcomes.files import read_json, size_and_time, write_json
from outcomes.workspace import Workspace


def private_exports(workspace: Workspace) -> list[str]:
    """Lists every place to which person-level marts may have gone."""
    return read_json(workspace.store / "exports.json", [])


def record_private_export(workspace: Workspace, place: str) -> None:
    write_json(workspace.store / "exports.json", sorted({*private_exports(workspace), place}))


def exported_files(workspace: Workspace) -> dict[str, dict[str, Any]]:
    """Returns the `stamp` of each file that an export wrote, and whether it `is_public`."""
    return read_json(workspace.store / "exported.json", {})


def record_exported_files(workspace: Workspace, files: dict[Path, bool]) -> None:
    known = {path: each for path, each in exported_files(workspace).items() if Path(path).exists()}
    for path, is_public in files.items():
        known[str(path)] = {"stamp": size_and_time(path), "is_public": is_public}
    write_json(workspace.store / "exported.json", known)
