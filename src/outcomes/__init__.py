"""Questionnaire answers in; scores, change and service outcomes out."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl

__all__ = ["read"]
__version__ = "0.3.0"


def read(mart_or_sql: str, workspace: str | Path = ".", dialect: str = "duckdb") -> pl.DataFrame:
    """A mart by its name, or the result of a query, from a workspace's published warehouse."""
    from outcomes.serve.query import read_frame
    from outcomes.workspace import Workspace

    return read_frame(Workspace(Path(workspace)), mart_or_sql, dialect)
