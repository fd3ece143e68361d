"""Whether each calibrated scale's items work alike at baseline and at the end of treatment."""

from typing import Any

from outcomes.analysis.catalogue import instruments_of, options_of
from outcomes.analysis.engine import collect
from outcomes.analysis.sample import Sample
from outcomes.analysis.shifts import shift_tests
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    instruments = instruments_of(dbt.ref("int_instruments"))
    return shift_tests(
        options_of(dbt.source("inputs", "options")),
        active_versions(instruments, dbt.ref("calibration_fits")),
        Sample(dbt.ref("int_sample")),
        collect(dbt.ref("int_waves")),
    )
