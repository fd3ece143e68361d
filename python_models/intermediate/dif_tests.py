"""Whether an item works differently in some group."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("dif_tests", dbt.ref("validation_fits"))
