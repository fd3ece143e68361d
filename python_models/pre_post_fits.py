"""The pre-post mixed model and Feingold's d, on scores and on theta."""

from typing import Any

from outcomes.analysis.context import read_context
from outcomes.analysis.effects import pre_post_fits
from outcomes.analysis.engine import collect


def model(dbt: Any, session: Any) -> Any:
    context = read_context(dbt.source("inputs", "context"))
    return pre_post_fits(context, collect(dbt.ref("int_effect_moments")))
