"""How the response categories work, in a Rasch analysis."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("category_statistics", dbt.ref("validation_fits"))
