"""The private pages that were written, so that forgetting a person reaches them."""

import html
import re
from collections.abc import Callable
from pathlib import Path

from outcomes.files import read_json, write_json
from outcomes.workspace import Workspace


def private_pages(workspace: Workspace) -> list[Path]:
    return [Path(each) for each in read_json(workspace.store / "pages.json", [])]


def _record(workspace: Workspace, pages: set[Path]) -> None:
    write_json(workspace.store / "pages.json", sorted(map(str, pages)))


def record_page(workspace: Workspace, path: Path) -> None:
    _record(workspace, {path, *filter(Path.exists, private_pages(workspace))})


def persons_on(page: Path) -> list[str]:
    """Lists the people whom a page shows. Every private page marks each of them."""
    marks = re.findall(r'data-person="([^"]*)"', page.read_bytes().decode(errors="replace"))
    return [html.unescape(mark) for mark in marks]


def delete_pages(
    workspace: Workspace, is_forbidden: Callable[[list[str]], bool]
) -> tuple[list[Path], list[Path]]:
    """Deletes each page whose people may not be shown. Returns those deleted, and those stuck."""
    deleted, stuck = [], []
    pages = {*private_pages(workspace), *workspace.root.resolve().glob("private/*.html*")}
    for path in sorted(filter(Path.exists, pages)):
        try:
            if (persons := persons_on(path)) and is_forbidden(persons):
                path.unlink()
                deleted.append(path)
        except OSError:
            stuck.append(path)
    if deleted:
        _record(workspace, set(filter(Path.exists, pages)))
    return deleted, stuck
