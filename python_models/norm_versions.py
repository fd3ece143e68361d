"""Frozen norms for reliable change, and a first version of any that now has enough people."""

from typing import Any

from outcomes.analysis.context import read_context
from outcomes.analysis.engine import collect
from outcomes.analysis.norms import norm_versions


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    frozen = collect(dbt.source("inputs", "frozen_norms"))
    scores = collect(dbt.ref("int_sample_scores"))
    return norm_versions(context, frozen, collect(dbt.ref("int_sample")), scores)
