"""EAP theta for each pending assessment's calibrated scales."""

from functools import partial
from typing import Any

from outcomes.analysis.context import read_context
from outcomes.analysis.engine import collect, map_batches
from outcomes.analysis.traits import TRAITS, score_scales
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    versions = active_versions(collect(dbt.ref("calibration_versions")), context.targets)
    return map_batches(dbt.ref("int_pending_patterns"), partial(score_scales, versions), TRAITS)
