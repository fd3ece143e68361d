"""Whether the instruments measure well.

One analysis may give several kinds of result, as a Rasch fit gives those of items and of people.
Each row names its `table`. The analyses run once, in the model `validation_fits`, and the other
models take their own rows from that.
"""

from typing import Any

import polars as pl

from outcomes.analysis.engine import collect


def fitted(table: str, fits: Any) -> pl.DataFrame:
    """Takes the rows of one table out of the relation `validation_fits`."""
    rows = collect(fits).select(table).filter(pl.col(table).list.len() > 0)
    return rows.explode(table).unnest(table)
