"""What the YAML of our dbt project says of each mart."""

from functools import cache
from typing import Any

import yaml

from outcomes.resources import DBT_PROJECT
from outcomes.serve.query import Mart


@cache
def contracts() -> dict[str, dict[str, Any]]:
    """Returns each mart's entry under `models`, by its name."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return {
        model["name"]: model
        for folder in ("models", "python_models")
        for path in sorted((DBT_PROJECT / folder / "marts").rglob("*.yml"))
        for model in yaml.load(path.read_bytes(), loader).get("models", [])
    }


def grain_of(name: str) -> list[str]:
    """Returns the columns that tell a mart's rows apart, or none if it is not one of ours."""
    tests = contracts().get(name, {}).get("data_tests", [])
    return next((each["grain"]["arguments"]["columns"] for each in tests if "grain" in each), [])


def is_ours(mart: Mart) -> bool:
    """A user's model may have taken the name of one of ours, which then has another."""
    return mart.usual_name in contracts() and not mart.is_users
