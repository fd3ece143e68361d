"""The files of the dbt project, inside an installed package or at the top of a checkout."""

import hashlib
from collections.abc import Iterable
from functools import cache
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
SCHEMA_VERSION = 8
"""Raise this when a command needs a new mart or column, and an older warehouse is built again."""
STORAGE = "main_outcomes_storage"
"""In the published file, this schema holds the tables that only our views read."""
OWN_PACKAGE = "workspace"
"""A workspace's own dbt files are a project of this name."""
OWN_DATABASE = "own"
"""A workspace's own models are built in this database, apart from ours."""
BUILTIN = "_builtin"
"""A model or macro of ours gains this ending where one of the workspace's has its name."""
COMPATIBILITY = DBT_PROJECT / "compatibility"
"""Models that an earlier release had, built only for a workspace's own model that names one."""


def files_of(root: Path) -> list[Path]:
    """Returns the file itself, or those in and under the folder."""
    paths = (root, *root.rglob("*"))
    return [path for path in paths if path.is_file() and "__pycache__" not in path.parts]


def fingerprint(paths: Iterable[Path]) -> str:
    content = hashlib.sha256()
    for path in sorted(filter(Path.is_file, paths)):
        content.update(path.name.encode(errors="replace") + path.read_bytes())
    return content.hexdigest()


@cache
def code_version() -> str:
    """Returns a hash of the product's files, which changes with any upgrade."""
    roots = (_PACKAGE, COMPATIBILITY, *(DBT_PROJECT / part for part in DBT_PARTS))
    return fingerprint({path for root in roots for path in files_of(root)})
