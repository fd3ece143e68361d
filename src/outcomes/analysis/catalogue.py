"""The instruments and the options, from the tables that hold them."""

import json
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from outcomes.analysis.engine import collect
from outcomes.instruments import Instrument
from outcomes.instruments.catalogue import COLUMNS, from_rows

Instruments = dict[str, Instrument]


def instruments_of(definitions: Any) -> Instruments:
    """`definitions` is `int_instruments`."""
    return _instruments(collect(definitions).sort("instrument").write_json())


@lru_cache(maxsize=1)
def _instruments(rows: str) -> Instruments:
    """Every Python model of a build asks for the same ones."""
    found = {}
    for row in json.loads(rows):
        tables = {name: row.get(name) or [] for name in COLUMNS}
        tables["instruments"] = [{name: row[name] for name in COLUMNS["instruments"]}]
        found[row["instrument"]] = from_rows(row["instrument"], tables)
    return found


@dataclass(frozen=True)
class Options:
    """The one row of `inputs.options`."""

    built_through: int
    through_load: int
    started_at: str
    baseline_occasion: str
    occasions: list[str]
    has_person_ids: bool
    min_cell: int
    sample: str
    min_persons: int
    max_persons: int
    estimator: str
    reference_arm: str | None
    norms_to_renew: list[str]
    first_month: int = 1
    gap_days: int | None = None
    lapse_days: int | None = None
    as_of: str | None = None
    credit: str | None = None
    schema_version: int = 0
    waves: str = "all"
    randomised: bool = False
    has_run_in: bool = True
    headline: str | None = None
    growth_time: str | None = None
    growth_shape: str = "log"
    overdue_days: int | None = None
    entry_days: int | None = None
    progress_to_renew: list[str] = field(default_factory=list)
    progress_pinned: list[str] = field(default_factory=list)
    """As in phq9.total:1."""


def options_of(options: Any) -> Options:
    return Options(**collect(options).row(0, named=True))
