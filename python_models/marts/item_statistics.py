"""Each item's use, fit and retest agreement."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("item_statistics", dbt.ref("validation_fits"))
