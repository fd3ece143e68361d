"""Reliability, range, accuracy and retest agreement of each scale."""

from typing import Any

from outcomes.analysis.catalogue import instruments_of
from outcomes.analysis.validation import fitted, results
from outcomes.analysis.validation.study import Studies
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    instruments = instruments_of(dbt.ref("int_instruments"))
    studies = Studies(
        instruments,
        dbt.source("inputs", "validations"),
        dbt.ref("int_sample"),
        dbt.ref("int_sample_scores"),
        dbt.ref("int_sample_attributes"),
        active_versions(instruments, dbt.ref("calibration_fits")),
    )
    of_fits = fitted("scale_statistics", dbt.ref("validation_fits"))
    return results("scale_statistics", studies).vstack(of_fits)
