"""The principal components of a scale's items, and of an instrument's subscales."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("principal_components", dbt.ref("validation_fits"))
