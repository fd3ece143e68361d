"""Each scale's lowest and highest score."""

from typing import Any

from outcomes.analysis.bands import scale_ranges
from outcomes.analysis.context import read_context


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    dbt.config(tags=["catalogue"])
    return scale_ranges(context)
