"""Change in the latent trait, which does not shrink as EAP scores do."""

from typing import Any

from outcomes.analysis.context import read_context
from outcomes.analysis.engine import collect
from outcomes.analysis.latent import latent_fits
from outcomes.analysis.versions import active_versions


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    versions = active_versions(collect(dbt.ref("calibration_versions")), context.targets)
    return latent_fits(context, versions, collect(dbt.ref("int_sample")))
