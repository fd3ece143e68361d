"""Each item's use, fit and retest agreement."""

from typing import Any

from outcomes.analysis.catalogue import instruments_of
from outcomes.analysis.validation import fitted, results
from outcomes.analysis.validation.study import Studies


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    studies = Studies(
        instruments_of(dbt.ref("int_instruments")),
        dbt.source("inputs", "validations"),
        dbt.ref("int_sample"),
        dbt.ref("int_sample_scores"),
        dbt.ref("int_sample_attributes"),
    )
    of_fits = fitted("item_statistics", dbt.ref("validation_fits"))
    return results("item_statistics", studies).vstack(of_fits)
