"""The correlations among the factors of each model."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("factor_correlations", dbt.ref("validation_fits"))
