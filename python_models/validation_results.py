"""Every statistic of measurement quality, and the findings among them."""

from typing import Any

from outcomes.analysis.context import read_context
from outcomes.analysis.engine import collect
from outcomes.analysis.validation import validation_results
from outcomes.analysis.validation.study import Outside
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    versions = active_versions(collect(dbt.ref("calibration_versions")), context.targets)
    outside = Outside(
        collect(dbt.ref("int_sample_scores")), collect(dbt.ref("int_sample_attributes"))
    )
    earlier = collect(dbt.source("inputs", "earlier_validation"))
    return validation_results(context, versions, collect(dbt.ref("int_sample")), outside, earlier)
