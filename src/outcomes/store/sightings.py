"""When the loads last showed each episode as open, which tells how late its end was recorded."""

import polars as pl

from outcomes.settings.schema import EPISODE_DATES
from outcomes.store.loads import UNDO, Load, Store

_SCHEMA = pl.Schema({"person_id": pl.String, "began_on": pl.Date, "seen_open_on": pl.Date})


def seen_open(store: Store) -> pl.DataFrame:
    """Returns a row for each time that a file with end dates gave an episode none.

    A file is taken to have been exported on its own latest date. The newest file tells nothing
    here, since nothing has yet come after it.
    """
    loads = [load for load in store.current_loads() if not load.is_held]
    newest = max((load.load_id for load in loads), default=0)
    found = [_seen_in(store, load) for load in loads if load.folder_id or load.load_id < newest]
    return pl.concat([pl.DataFrame(schema=_SCHEMA), *found])


def _seen_in(store: Store, load: Load) -> pl.DataFrame:
    """A plain load's rows stood in that load, and a displaced row until the snapshot before."""
    current = store.table(load, "episodes").with_columns(until=pl.col("load_id") + 1)
    rows = store.table(load, "episodes", UNDO) if load.folder_id else current
    rows = rows.filter(
        "has_end_column", pl.col("end_date").is_null(), pl.col("end_reason").is_null()
    )
    loaded_on = pl.lit(load.loaded_at[:10]).str.to_date()
    latest = pl.max_horizontal(
        pl.col(name).filter(pl.col(name) <= loaded_on).max() for name in ("date", *EPISODE_DATES)
    )
    reach = (
        pl.concat([current, rows], how="diagonal")
        .group_by("load_id")
        .agg(seen_open_on=latest)
        .sort("load_id")
        .with_columns(pl.col("seen_open_on").cum_max().forward_fill())
    )
    return (
        rows.select(
            "person_id",
            began_on=pl.coalesce("treatment_start", "referral_date", "date"),
            load_id=pl.col("until") - 1,
        )
        .sort("load_id")
        .join_asof(reach, on="load_id")
        .group_by("person_id", "began_on")
        .agg(pl.max("seen_open_on"))
        .drop_nulls()
    )
