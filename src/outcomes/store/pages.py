"""The private pages that were written, so that forgetting a person reaches them."""

import html
import re
from collections.abc import Callable
from pathlib import Path

from outcomes.files import read_json, write_json
from outcomes.store.places import as_found, as_recorded
from outcomes.workspace import Workspace

PRIVATE_MARK = b'<meta name="privacy" content="private">'
"""Every page that is not safe to publish has this near its start."""


def private_pages(workspace: Workspace) -> list[Path]:
    """Lists the single pages, and the folder of each site."""
    places = read_json(workspace.store / "pages.json", [])
    return [Path(as_found(workspace.root, place)) for place in places]


def sites_of(workspace: Workspace) -> list[Path]:
    """Lists the folders that hold a site of this workspace."""
    return list(filter(Path.is_dir, [workspace.site, *private_pages(workspace)]))


def is_private_page(path: Path) -> bool:
    """Says whether a page has the private mark, or marks a person as earlier versions did."""
    return PRIVATE_MARK in path.read_bytes() or bool(persons_on(path))


def _record(workspace: Workspace, pages: set[Path]) -> None:
    places = [as_recorded(workspace.root, page) for page in pages]
    write_json(workspace.store / "pages.json", sorted(places))


def record_page(workspace: Workspace, path: Path) -> None:
    _record(workspace, {path, *filter(Path.exists, private_pages(workspace))})


def persons_on(page: Path) -> list[str]:
    """Lists the people whom a page shows. Every private page marks each of them."""
    marks = re.findall(r'data-person="([^"]*)"', page.read_bytes().decode(errors="replace"))
    return [html.unescape(mark) for mark in marks]


def delete_pages(
    workspace: Workspace, is_forbidden: Callable[[list[str]], bool]
) -> tuple[list[Path], list[Path]]:
    """Deletes each page that shows someone who may not be shown.

    Returns the pages that it deleted, and those that it could not read or delete.
    """
    deleted, stuck = [], []
    places = {*private_pages(workspace), workspace.root.resolve() / "private"}
    pages = {page for place in places for page in (place, *place.glob("**/*.html*"))}
    for path in sorted(filter(Path.is_file, pages | {*workspace.root.glob("private/*.pdf")})):
        try:
            if (persons := persons_on(path)) and is_forbidden(persons):
                path.unlink()
                deleted.append(path)
        except OSError:
            stuck.append(path)
    if deleted:
        _record(workspace, set(filter(Path.exists, private_pages(workspace))))
    return deleted, stuck
