"""The copy of the dbt project that a refresh builds: ours, with the workspace's own models."""

import re
import shutil
from functools import cached_property
from pathlib import Path

from outcomes.resources import COMPATIBILITY, DBT_PARTS, DBT_PROJECT, files_of
from outcomes.workspace import Workspace

OWN_MODELS = "models/workspace"
# Added to the end of dbt_project.yml, where plain dbt would warn of a folder that is not there.
_OWN_CONFIG = """\
    workspace:
      +database: marts
      +persist_docs: {relation: true, columns: true}
"""
RENAMED = "_builtin"
"""What a model of ours gains when a user's has its name."""
GAVE_WAY = "It has this name because a model of the workspace has its usual one."
_REF = re.compile(r"""\bref\s*\(\s*(["']\w+["']\s*\))?""")
_ALIAS = re.compile(r"""\balias["']?\s*[=:]\s*["']?(\w+)""")
_GENERIC_TESTS = re.compile(r"^( +)data_tests:.*\n(\1 .*\n)*", re.M)


def _nodes(*folders: Path) -> dict[str, Path]:
    paths = [path for folder in folders for path in files_of(folder)]
    return {path.stem: path for path in paths if path.suffix in (".sql", ".py", ".csv")}


class OwnModels:
    def __init__(self, workspace: Workspace) -> None:
        self.folder = workspace.models
        self.text = "\n".join(
            path.read_text("utf-8", "replace")
            for path in files_of(self.folder)
            if path.suffix in (".sql", ".py", ".yml", ".yaml")
        )
        names = [*_nodes(self.folder), *_ALIAS.findall(self.text)]
        self.names = {name.casefold() for name in names}

    @cached_property
    def _ours(self) -> dict[str, Path]:
        return _nodes(*(DBT_PROJECT / part for part in ("models", "python_models", "seeds")))

    def _named(self, nodes: dict[str, Path]) -> list[Path]:
        """Those that the workspace's models may read. A ref that is worked out could be any."""
        words = set(re.findall(r"\w+", self.text.casefold()))
        is_any = not all(_REF.findall(self.text))
        return [
            path
            for name, path in nodes.items()
            if (is_any or name in words) and name not in self.names
        ]

    @property
    def need_everyone(self) -> bool:
        """After a top-up only the marts hold everyone, so a model that looks further needs all."""
        named = self._named(self._ours | _nodes(COMPATIBILITY))
        return any("marts" not in path.relative_to(DBT_PROJECT).parts for path in named)

    @property
    def retired(self) -> list[Path]:
        """The models of an earlier release that the workspace's name, and those that they read."""
        every = _nodes(COMPATIBILITY)
        named = self._named(every)
        text = "".join(path.read_text("utf-8") for path in named)
        return [path for name, path in every.items() if path in named or f"ref('{name}')" in text]

    @property
    def displaced(self) -> list[str]:
        return sorted(self.names & set(self._ours))

    def notes(self) -> list[str]:
        return [
            f"Your model {name} keeps its name. Ours of that name is now {name}{RENAMED}."
            for name in self.displaced
            if "marts" in self._ours[name].relative_to(DBT_PROJECT).parts
        ]


def copy_project(workspace: Workspace) -> None:
    project, own = workspace.build / "project", OwnModels(workspace)
    shutil.rmtree(project, ignore_errors=True)
    ours = {
        path.relative_to(DBT_PROJECT): path
        for part in DBT_PARTS
        for path in files_of(DBT_PROJECT / part)
        # Unit tests and generic tests run in development. A refresh need not even parse them.
        if path.name != "unit_tests.yml"
    }
    ours |= {Path("models", "compatibility", path.name): path for path in own.retired}
    displaced = own.displaced
    for place, path in ours.items():
        text = path.read_text("utf-8")
        text = _GENERIC_TESTS.sub("", text) if path.suffix == ".yml" else text
        text += _OWN_CONFIG if place == Path("dbt_project.yml") else ""
        for name in displaced:
            text = _renamed(text, name)
        if place.stem in displaced and place.parts[0] != "macros":
            place = place.with_stem(place.stem + RENAMED)
        (project / place).parent.mkdir(parents=True, exist_ok=True)
        (project / place).write_text(text, encoding="utf-8")
    for path in files_of(own.folder):
        target = project / OWN_MODELS / path.relative_to(own.folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)


def _renamed(text: str, name: str) -> str:
    """In refs to it, and where its YAML describes it."""
    text = re.sub(rf"""(\bref\(["']|\bwork\.main\.){name}\b""", rf"\g<1>{name}{RENAMED}", text)
    described = rf"^(  - name: {name})(\n    description: >-\n(?:      .*\n)+)"
    return re.sub(described, rf"\g<1>{RENAMED}\g<2>      {GAVE_WAY}\n", text, flags=re.M)
