"""Each instrument's classical statistics, and any analyses that `validation` asks for."""

from typing import Any

from outcomes.analysis.catalogue import instruments_of
from outcomes.analysis.engine import collect
from outcomes.analysis.sample import Sample
from outcomes.analysis.validation.fits import validation_fits
from outcomes.analysis.validation.study import Outside, studies_of
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    instruments = instruments_of(dbt.ref("int_instruments"))
    scores, attributes = dbt.ref("int_sample_scores"), dbt.ref("int_sample_attributes")
    studies = studies_of(
        instruments,
        active_versions(instruments, dbt.ref("calibration_fits")),
        collect(dbt.source("inputs", "validations")),
        Sample(dbt.ref("int_sample")),
        Outside(collect(scores), collect(attributes)),
    )
    return validation_fits(studies)
