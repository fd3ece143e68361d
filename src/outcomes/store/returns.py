"""The indicators as they were sent, and how each episode counted in them."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import polars as pl

from outcomes.files import read_json, replacing, write_json, write_parquet
from outcomes.store.loads import Store

_TEXT = dict.fromkeys(("name", "standard", "indicator", "service"), pl.String)
FIGURES = pl.Schema(
    _TEXT
    | dict.fromkeys(("saved_at", "level", "period", "definition"), pl.String)
    | {"as_of": pl.Date, "n_met": pl.Int64, "n": pl.Int64, "rate": pl.Float64}
)
EPISODES = pl.Schema(
    _TEXT
    | dict.fromkeys(("person_id", "episode", "quarter", "status", "reason_code"), pl.String)
    | {"ended_on": pl.Date, "is_in_rate": pl.Boolean, "end_reason": pl.String}
    | dict.fromkeys(("referral_date", "treatment_start", "end_date"), pl.Date)
)
"""These rows are personal. Forgetting a person deletes theirs, and leaves the figures as sent."""


@dataclass(frozen=True)
class Record:
    """This holds the settings and loads that a return was made from.

    Format 3 kept none of this, but the month in which its years start can often be worked out.
    """

    name: str
    settings: dict[str, Any]
    last_load: int | None = None
    n_withdrawn: int = 0
    known_from: str | None = None
    known_to: str | None = None
    """A return of the results that became known between two days has those days, as ISO dates."""


def _record_files(store: Store) -> list[Path]:
    return [
        store.root / "return_records" / f"{path.stem}.json"
        for path in store.frozen_files("returns")
    ]


def saved_records(store: Store) -> list[Record]:
    return [Record(**read_json(path, None)) for path in _record_files(store)]


def saved_workbook(store: Store, name: str) -> bytes | None:
    """Returns the workbook as it was first written, unless format 3 saved the return."""
    for record, path in zip(saved_records(store), _record_files(store), strict=True):
        if record.name == name and record.last_load is not None:
            return path.with_suffix(".xlsx").read_bytes()
    return None


def saved_figures(store: Store) -> pl.DataFrame:
    return store.frozen("returns", FIGURES)


def episode_files(store: Store) -> list[Path]:
    return store.frozen_files("return_episodes")


def saved_episodes(store: Store) -> pl.DataFrame:
    """Reads the episodes of the returns that were saved whole."""
    names = saved_figures(store)["name"].implode()
    return store.frozen("return_episodes", EPISODES).filter(pl.col("name").is_in(names))


def save_return(
    store: Store, record: Record, figures: pl.DataFrame, episodes: pl.DataFrame, workbook: bytes
) -> None:
    """Stores a return.

    The figures are written last, so if a run dies before them, the next return overwrites the rest.
    """
    number = len(store.frozen_files("returns")) + 1
    write_json(store.root / "return_records" / f"{number:06}.json", asdict(record))
    with replacing(store.root / "return_records" / f"{number:06}.xlsx") as draft:
        draft.write_bytes(workbook)
    with replacing(store.root / "return_episodes" / f"{number:06}.parquet") as draft:
        write_parquet(draft, episodes.select(*EPISODES).cast(EPISODES))
    store.freeze("returns", figures.select(*FIGURES).cast(FIGURES))
