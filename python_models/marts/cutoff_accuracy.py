"""Sensitivity and specificity of each cutoff."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("cutoff_accuracy", dbt.ref("validation_fits"))
