"""Where the dbt project lies: inside an installed package, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_CHECKOUT = _PACKAGE.parents[1]

DBT_PROJECT = _CHECKOUT if _PACKAGE.parent.name == "src" else _PACKAGE / "dbt_project"
DBT_PARTS = (
    "dbt_project.yml",
    "profiles.yml",
    "macros",
    "models",
    "python_models",
    "seeds",
    "tests/data",
)
