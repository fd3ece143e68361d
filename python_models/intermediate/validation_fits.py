"""The costly analyses of each validated instrument: Rasch, DIF, factors and a short form."""

from typing import Any

from outcomes.analysis.catalogue import instruments_of
from outcomes.analysis.validation import validation_fits
from outcomes.analysis.validation.study import Studies


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place", tags=["outcomes_validation"])
    studies = Studies(
        instruments_of(dbt.ref("int_instruments")),
        dbt.source("inputs", "validations"),
        dbt.ref("int_sample"),
        dbt.ref("int_sample_scores"),
        dbt.ref("int_sample_attributes"),
    )
    return validation_fits(studies)
