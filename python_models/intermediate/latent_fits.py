"""Change in the latent trait, which does not shrink as EAP scores do."""

from typing import Any

from outcomes.analysis.allowance import errors_of
from outcomes.analysis.catalogue import instruments_of, options_of
from outcomes.analysis.engine import collect
from outcomes.analysis.latent import latent_fits
from outcomes.analysis.sample import Sample
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    instruments = instruments_of(dbt.ref("int_instruments"))
    versions = active_versions(instruments, dbt.ref("calibration_fits"))
    options = options_of(dbt.source("inputs", "options"))
    errors = errors_of(collect(dbt.ref("calibration_fits")))
    shifts = collect(dbt.ref("shift_tests"))
    clinicians = collect(dbt.ref("int_clinician_sums"))
    return latent_fits(options, versions, Sample(dbt.ref("int_sample")), errors, shifts, clinicians)
