"""Each baseline's Rasch measure and fit."""

from typing import Any

from outcomes.analysis.validation import fitted


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return fitted("person_measures", dbt.ref("validation_fits"))
