"""Scores by group, and outside measures by band."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("group_comparisons", dbt.ref("validation_fits"))
