"""A short form, or a collapse of categories, that the data suggest."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("proposals", dbt.ref("validation_fits"))
