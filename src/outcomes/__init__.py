"""Questionnaire answers in; scores, change and service outcomes out."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import polars as pl

    from outcomes.api import Result

__all__ = ["load", "read", "refresh"]
__version__ = "0.4.0"


def read(mart_or_sql: str, workspace: str | Path = ".", dialect: str = "duckdb") -> pl.DataFrame:
    """A mart by its name, or the result of a query, from a workspace's published warehouse."""
    from outcomes.serve.query import read_frame
    from outcomes.workspace import Workspace

    return read_frame(Workspace(Path(workspace)), mart_or_sql, dialect)


def load(
    frame: Any,
    name: str = "frame",
    workspace: str | Path = ".",
    *,
    snapshot: bool = False,
    accept: bool = False,
) -> dict[str, Any] | None:
    """Stores a Polars, pandas or Arrow table, and returns its counts, or None if nothing is new.

    A `snapshot` is the whole truth, and replaces the last one of its name. With `accept`, it does
    so although it looks cut short. A table that is refused raises UserError.
    """
    from outcomes.api import load_frame
    from outcomes.workspace import Workspace

    return load_frame(Workspace(Path(workspace)), frame, name, snapshot, accept)


def refresh(workspace: str | Path = ".", *, engine: str = "duckdb", full: bool = False) -> Result:
    """Loads what is new, builds, tests and publishes. It raises if nothing could be published."""
    from outcomes import jobs
    from outcomes.api import Result
    from outcomes.errors import UserError
    from outcomes.workspace import Workspace

    if engine not in ("duckdb", "spark"):
        raise UserError(f"There is no engine '{engine}'. Use duckdb or spark.")
    return Result.of(jobs.refresh(Workspace(Path(workspace)), engine, full))
