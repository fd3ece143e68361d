"""The plan, which is our dbt project as dbt compiled it, kept from one refresh to the next."""

import hashlib
import json
import os
import time
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from graphlib import TopologicalSorter
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from outcomes.build.dbt import Announce, quietly, run_dbt
from outcomes.build.nodes import Column, Node, nodes_of
from outcomes.documents import digest
from outcomes.resources import DBT_PARTS, DBT_PROJECT, files_of, fingerprint
from outcomes.workspace import Workspace

_SECONDS_KEPT = 30 * 24 * 3600
"""Plans of other versions are deleted after this long."""


def plan_of(workspace: Workspace, announce: Announce) -> list[Node]:
    """Returns our seeds, models and data tests, each after all those that it reads.

    They compile alike for every workspace, so dbt compiles them once for each version.
    """
    # A scheduler's account may have no home to write in.
    places = [user_cache_path("outcomes-warehouse") / _file_name(), workspace.build / _file_name()]
    for path in places:
        if (kept := _read(path)) is not None:
            return kept
    announce("Compiling")
    # The generic tests and the unit tests run in development.
    left_out = ["--exclude", "test_type:generic", "test_type:unit"]
    arguments = ["compile", *left_out, "--no-populate-cache", "--no-partial-parse"]
    nodes = {node.name: node for node in nodes_of(run_dbt(workspace, arguments, quietly))}
    # dbt's own order varies from one run to the next.
    order = TopologicalSorter({name: nodes[name].reads for name in sorted(nodes)})
    plan = [nodes[name] for name in order.static_order()]
    for path in places:
        with suppress(OSError):
            _write(plan, path)
            break
    return plan


@cache
def _file_name() -> str:
    """Returns a name that changes with the project, with how a node is kept, and with dbt."""
    parts = [*(DBT_PROJECT / part for part in DBT_PARTS), Path(__file__).with_name("nodes.py")]
    project = fingerprint(path for part in parts for path in files_of(part))
    return f"plan-{digest([project, version('dbt-core'), version('dbt-duckdb')])[:24]}.json"


def _read(path: Path) -> list[Node] | None:
    """Returns the plan kept there, unless it is missing or has changed since it was written."""
    try:
        checksum, _, content = path.read_bytes().partition(b"\n")
    except OSError:
        return None
    if checksum != _checksum(path, content):
        return None
    return [
        Node(**node | {"columns": [Column(**column) for column in node["columns"]]})
        for node in json.loads(content)
    ]


def _checksum(path: Path, content: bytes) -> bytes:
    """Hashes the file's name too, so that another version's plan cannot stand in for this one."""
    return json.dumps(hashlib.sha256(path.name.encode() + content).hexdigest()).encode()


def _write(plan: list[Node], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # Refreshes of several workspaces may be doing this at once.
    draft = path.with_suffix(f".{os.getpid()}")
    content = json.dumps([asdict(node) for node in plan]).encode()
    draft.write_bytes(_checksum(path, content) + b"\n" + content)
    draft.replace(path)
    for old in path.parent.glob("plan-*"):
        if old.stat().st_mtime < time.time() - _SECONDS_KEPT:
            old.unlink()
