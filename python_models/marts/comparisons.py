"""Each group's outcomes against the others', and each initiative's against the time before it."""

from typing import Any

from outcomes.analysis.comparisons import comparisons
from outcomes.analysis.engine import collect


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    return comparisons(
        collect(dbt.ref("int_groupings")),
        collect(dbt.ref("int_group_cells")),
        collect(dbt.ref("int_group_products")),
        collect(dbt.ref("int_outcomes")),
        collect(dbt.ref("norm_versions")),
    )
