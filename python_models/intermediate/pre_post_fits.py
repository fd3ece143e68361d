"""The mixed models of change and Feingold's d, on scores and on theta."""

from typing import Any

from outcomes.analysis.allowance import errors_of
from outcomes.analysis.catalogue import options_of
from outcomes.analysis.effects import pre_post_fits
from outcomes.analysis.engine import collect


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    options = options_of(dbt.source("inputs", "options"))
    return pre_post_fits(
        options,
        collect(dbt.ref("int_effect_moments")),
        collect(dbt.ref("int_waves")),
        collect(dbt.ref("int_wave_moments")),
        errors_of(collect(dbt.ref("calibration_fits"))),
        collect(dbt.ref("int_clinician_sums")),
    )
