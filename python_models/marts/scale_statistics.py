"""Reliability, range, accuracy and retest agreement of each scale."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("scale_statistics", dbt.ref("validation_fits"))
