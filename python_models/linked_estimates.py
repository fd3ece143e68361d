"""EAP theta for each pending sitting, from linked instruments together and from each alone."""

from functools import partial
from typing import Any

from outcomes.analysis.context import read_context
from outcomes.analysis.engine import collect, map_batches
from outcomes.analysis.traits import LINKED, score_links
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    versions = active_versions(collect(dbt.ref("calibration_versions")), context.targets)
    return map_batches(dbt.ref("int_link_patterns"), partial(score_links, versions), LINKED)
