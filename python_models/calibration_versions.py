"""Frozen calibrations, and a first version of any that now has enough people."""

from typing import Any

from outcomes.analysis.calibrations import calibration_versions
from outcomes.analysis.context import read_context
from outcomes.analysis.engine import collect


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    frozen = collect(dbt.source("inputs", "frozen_calibrations"))
    return calibration_versions(context, frozen, collect(dbt.ref("int_sample")))
