"""How the form's own responses work, before any are collapsed."""

from typing import Any

from outcomes.analysis.catalogue import instruments_of
from outcomes.analysis.engine import collect
from outcomes.analysis.validation.responses import response_statistics


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    instruments = instruments_of(dbt.ref("int_instruments"))
    return response_statistics(instruments, collect(dbt.ref("int_sample_responses")))
