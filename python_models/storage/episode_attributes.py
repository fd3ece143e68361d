"""Each episode's attributes side by side, in columns that differ from workspace to workspace."""

from typing import Any

from outcomes.analysis.engine import aggregate, collect


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="in_place")
    columns = collect(dbt.ref("int_attribute_columns")).sort("position")
    picked = {
        column["name"]: f"max(case when position = {column['position']} then {column['kind']} end)"
        for column in columns.iter_rows(named=True)
    }
    return aggregate(dbt.ref("int_attribute_cells"), ["person_id", "episode"], picked)
