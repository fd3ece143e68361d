"""The life of a frozen version, which is the same for calibrations, norms and models of progress.

A version is *new* in the build that estimates it, and *frozen* in the store from then on. Of each
name's versions, at most one is *active*, which means that scores and ratings rest on it.
"""

from collections.abc import Callable, Collection

import polars as pl

from outcomes.analysis.records import Row


class History:
    """The frozen versions of one kind, and the attempts that this build makes at new ones."""

    def __init__(self, frozen: pl.DataFrame) -> None:
        unused = {"is_active": False, "is_new": False}
        self.rows = [row | unused for row in frozen.sort("version").to_dicts()]

    def _versions_of(self, name: str) -> list[Row]:
        return [row for row in self.rows if row["name"] == name and row["version"]]

    def current(
        self,
        name: str,
        still_applies: Callable[[Row], bool] = lambda _: True,
        pinned: Collection[int | None] = (),
    ) -> Row | None:
        """Returns the version to use, of those that still apply, or None if there is none.

        That is a new one, or else one that the user pinned, or else the latest.
        """
        usable = [row for row in self._versions_of(name) if still_applies(row)]
        chosen = [row for row in usable if row["is_new"] or row["version"] in pinned]
        return (chosen or usable)[-1] if usable else None

    def add(self, name: str, attempt: Row, has_succeeded: bool) -> Row:
        """Adds an attempt and returns its row. One that failed has no version, and says why."""
        latest = max((row["version"] for row in self._versions_of(name)), default=0)
        row = attempt | {"name": name, "is_active": False, "is_new": has_succeeded}
        row["version"] = latest + 1 if has_succeeded else None
        self.rows.append(row)
        return row
