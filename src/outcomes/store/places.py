"""How the store writes down where a page or an export went.

A place inside the workspace is kept relative to it, so that it is still found after the workspace
has been moved, renamed or copied.
"""

from pathlib import Path

_INSIDE = "./"


def as_recorded(root: Path, place: Path | str) -> str:
    """Returns what to store for a path, or for the address of a database."""
    if Path(place).is_relative_to(root):
        return _INSIDE + Path(place).relative_to(root).as_posix()
    return str(place)


def as_found(root: Path, recorded: str) -> str:
    """Returns the whole path, or the address, of a place that the store has recorded."""
    return str(root / recorded) if recorded.startswith(_INSIDE) else recorded
