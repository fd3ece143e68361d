"""What the YAML of our dbt project says of each mart."""

import re
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from outcomes.resources import DBT_PROJECT

Contract = dict[str, Any]
_DOCS_BLOCK = re.compile(r"{% docs (\w+) %}(.*?){% enddocs %}", re.DOTALL)
_DOC = re.compile(r"{{ doc\('(\w+)'\) }}")


@cache
def contracts() -> dict[str, Contract]:
    """Returns each mart's entry under `models`, by its name."""
    return {
        name: contract
        for folder in ("models", "python_models")
        for path in sorted((DBT_PROJECT / folder / "marts").rglob("*.yml"))
        for name, contract in _contracts_in(path).items()
    }


def contract_of(mart: str) -> Contract:
    """Returns the entry of a mart that has a file of its name, without reading all the others."""
    (path,) = DBT_PROJECT.glob(f"*models/marts/**/{mart}.yml")
    return _contracts_in(path)[mart]


@cache
def _contracts_in(path: Path) -> dict[str, Contract]:
    described = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return {model["name"]: model for model in described.get("models", [])}


def grain_of(name: str) -> list[str]:
    """Returns the columns that tell a mart's rows apart, or none if it is not one of ours."""
    tests = contracts().get(name, {}).get("data_tests", [])
    return next((test["grain"]["arguments"]["columns"] for test in tests if "grain" in test), [])


def description_of(column: dict[str, Any]) -> str:
    """Returns a column's description, which may be one that several marts share."""
    return _DOC.sub(lambda call: _shared_descriptions()[call[1]], column["description"])


@cache
def _shared_descriptions() -> dict[str, str]:
    text = (DBT_PROJECT / "models" / "marts" / "columns.md").read_text("utf-8")
    return {name: words.strip() for name, words in _DOCS_BLOCK.findall(text)}
