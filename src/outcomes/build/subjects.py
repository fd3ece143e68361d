"""The subjects of the warehouse, such as validation, and whether a workspace uses each one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import duckdb
import yaml

from outcomes.build.nodes import Node

_SOURCES = {
    "inputs": "read_parquet('build/inputs/{}.parquet')",
    "store": "read_parquet('store/loads/*/{}.parquet', union_by_name = true)",
}


@dataclass(frozen=True)
class Subject:
    """One entry of subjects.yml, which explains these keys."""

    name: str
    used_if_any: list[str]
    models: list[str]
    where: str = "true"


@cache
def subjects() -> list[Subject]:
    text = Path(__file__).with_suffix(".yml").read_bytes()
    entries = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return [Subject(name, **keys) for name, keys in entries.items()]


class SubjectsInUse:
    """Answers, during one build, whether a model can be left empty without running it."""

    def __init__(self, plan: Sequence[Node]) -> None:
        self._relations = {node.name: node.relation for node in plan}
        self._subjects = {model: subject for subject in subjects() for model in subject.models}
        self._is_used: dict[str, bool] = {}

    def waiting_for_its_subject(self, node: Node) -> Node:
        """Returns the node, made to wait for any model that says whether its subject is used."""
        if subject := self._subjects.get(node.name):
            return replace(node, reads=[*node.reads, *subject.used_if_any])
        return node

    def leaves_empty(self, node: Node, connection: duckdb.DuckDBPyConnection) -> bool:
        """Returns whether the node belongs to a subject that this workspace does not use."""
        subject = self._subjects.get(node.name)
        if subject is None:
            return False
        if subject.name not in self._is_used:
            self._is_used[subject.name] = any(
                connection.execute(
                    f"select 1 from {self._relation(table)} where {subject.where} limit 1"
                ).fetchall()
                for table in subject.used_if_any
            )
        return not self._is_used[subject.name]

    def _relation(self, table: str) -> str:
        source, _, name = table.rpartition(".")
        return _SOURCES[source].format(name) if source else self._relations[name]
