"""Bands and cutoffs, carried over to theta through the test characteristic curve."""

from typing import Any

from outcomes.analysis.bands import band_limits
from outcomes.analysis.context import read_context
from outcomes.analysis.engine import collect
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    versions = active_versions(collect(dbt.ref("calibration_versions")), context.targets)
    return band_limits(context, versions)
