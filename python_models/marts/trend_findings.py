"""Whether each chart of service_trends stands better or worse now than it did."""

from typing import Any

from outcomes.analysis.engine import collect
from outcomes.analysis.trends import trend_findings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return trend_findings(collect(dbt.ref("service_trends")), collect(dbt.ref("int_trend_points")))
