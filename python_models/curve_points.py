"""Information, category curves and crosswalks of the active calibrations."""

from typing import Any

from outcomes.analysis.context import read_context
from outcomes.analysis.curves import curve_points
from outcomes.analysis.engine import collect
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    versions = active_versions(collect(dbt.ref("calibration_versions")), context.targets)
    return curve_points(versions)
