"""Writing the dbt project of a workspace's own files, in build/project/."""

import os
import re
import shutil
from pathlib import Path
from string import Template

from outcomes.documents import digest
from outcomes.resources import BUILTIN, COMPATIBILITY, DBT_PROJECT, files_of, fingerprint
from outcomes.workspace import Workspace

_HERE = Path(__file__).parent
_MACRO = re.compile(r"{%-?\s*(macro|test)\s+(\w+)")
_VARIABLE = re.compile(r"""\benv_var\s*\(\s*["'](\w+)""")
_FORWARDER = Template("""\
{% macro $offered() %}
    {% set theirs = {} %}
    {% for name in $taken if name in outcomes %}
        {% do theirs.update({name: context.get(name)}) %}
        {% do context.update({name: outcomes[name]}) %}
    {% endfor %}
    {% set result = outcomes.$name(*varargs, **kwargs) %}
    {% do context.update(theirs) %}
    {{ return(result) }}
{% endmacro %}
""")
"""This macro calls one of ours. dbt looks up the macros that ours calls in turn among the calling
model's, so those of the workspace that have our names are put aside until it returns."""


def fingerprint_of_own_files(workspace: Workspace) -> str:
    """Returns a hash that changes with the files, and with any environment variable they read."""
    files = workspace.dbt_files
    places = [str(path.relative_to(workspace.root)) for path in files]
    variables = {name: os.environ.get(name) for name in sorted(_VARIABLE.findall(_text_of(files)))}
    return digest([places, fingerprint(files), variables])


def write_project(workspace: Workspace, is_whole: bool = False) -> Path:
    """Writes the project, with ours as its package, and returns its folder.

    A refresh has built our models already, so its project needs only their names, which parse in a
    fraction of the time. With `is_whole`, the package is a copy that dbt can build and document.
    It is one too if the workspace looks at dbt's `graph`, where it would miss our YAML.
    """
    is_whole = is_whole or bool(re.search(r"\bgraph\b", _text_of(workspace.dbt_files)))
    project = workspace.build / "project"
    shutil.rmtree(project, ignore_errors=True)
    _copy(_HERE / "dbt_project.yml", project / "dbt_project.yml")
    for path in workspace.dbt_files:
        _copy(path, project / path.relative_to(workspace.root))
    _write_package(project / "dbt_packages" / "outcomes", is_whole)
    _offer_our_macros(workspace, project)
    _offer_displaced_models(workspace, project)
    return project


def _write_package(package: Path, is_whole: bool) -> None:
    models = _ours("models", "python_models")
    copied = _ours("dbt_project.yml", "macros", "seeds", "models/staging/sources.yml")
    copied += [path for path in models if path.suffix == ".md"]
    if is_whole:
        copied += [*models, *_ours("tests/data")]
    else:
        for path in models:
            if path.suffix in (".sql", ".py"):
                stub = package / path.relative_to(DBT_PROJECT).with_suffix(".sql")
                _write(stub, "-- A refresh builds this model from its plan.\n")
    for path in copied:
        _copy(path, package / path.relative_to(DBT_PROJECT))
    for path in files_of(COMPATIBILITY):
        _copy(path, package / "models" / "compatibility" / path.name)
    _copy(_HERE / "naming.sql", package / "macros" / "naming.sql")


def _offer_our_macros(workspace: Workspace, project: Path) -> None:
    """Lets the workspace call our macros with no prefix, or as NAME_builtin if it has the name."""
    ours = _macros_in(_ours("macros"))
    taken = sorted(set(ours) & set(_macros_in(workspace.dbt_files)))
    macros = [
        _FORWARDER.substitute(
            offered=name + BUILTIN if name in taken else name, name=name, taken=taken
        )
        for name in ours
    ]
    _write(project / "macros" / "_outcomes" / "macros.sql", "".join(macros))


def _offer_displaced_models(workspace: Workspace, project: Path) -> None:
    """Lets a workspace that has taken the name of one of our models ref ours as NAME_builtin."""
    models = _ours("models", "python_models", "seeds")
    ours = {path.stem + BUILTIN for path in models if path.suffix in (".sql", ".py", ".csv")}
    named = set(re.findall(r"\w+", _text_of(workspace.dbt_files)))
    for name in (ours & named) - {path.stem for path in workspace.dbt_files}:
        select = f"select * from {{{{ ref('outcomes', '{name.removesuffix(BUILTIN)}') }}}}"
        _write(
            project / "models" / "_outcomes" / f"{name}.sql",
            f"{{{{ config(materialized='view', database='work') }}}}\n{select}\n",
        )


def _macros_in(files: list[Path]) -> list[str]:
    """Returns the names of the macros in these files. To dbt, a generic test is test_NAME."""
    found = _MACRO.findall(_text_of(files))
    return [name if kind == "macro" else f"test_{name}" for kind, name in found]


def _ours(*parts: str) -> list[Path]:
    return [path for part in parts for path in files_of(DBT_PROJECT / part)]


def _text_of(files: list[Path]) -> str:
    """Returns all the code and YAML in these files as one text."""
    code = (path for path in files if path.suffix in (".sql", ".py", ".yml", ".yaml"))
    return "\n".join(path.read_text("utf-8", "replace") for path in code)


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
