"""The log of a build, which has a line for each node: its time, or why it failed."""

import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import TextIO

from outcomes.build.dbt import LOG, Announce, failure
from outcomes.build.nodes import Node
from outcomes.workspace import Workspace

_LONGEST_MESSAGE = 3000


class BuildLog:
    def __init__(
        self, workspace: Workspace, file: TextIO, n_nodes: int, announce: Announce
    ) -> None:
        self._workspace, self._file, self._announce = workspace, file, announce
        self._numbers, self._n_nodes = count(1), n_nodes

    @contextmanager
    def building(self, node: Node, status: str = "OK") -> Iterator[None]:
        """Announces and times one node, and turns any fault into an error that names its file."""
        self._announce(f"Building {next(self._numbers)} of {self._n_nodes}: {node.name}")
        started = time.perf_counter()
        try:
            yield
        except Exception as error:
            message = str(error).split("JVM stacktrace")[0][:_LONGEST_MESSAGE]
            self._file.write(f"ERROR {node.kind} {node.name}: {message}\n")
            raise failure(self._workspace, node.path, message, node.is_own) from error
        seconds = time.perf_counter() - started
        self._file.write(f"{status} {node.kind} {node.name} in {seconds:.3f}s\n")


@contextmanager
def new_log(workspace: Workspace, n_nodes: int, announce: Announce) -> Iterator[BuildLog]:
    """Starts the log afresh, for a build of this many nodes."""
    path = workspace.root / LOG
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", buffering=1) as file, warnings.catch_warnings():
        # What numpy would warn of, such as an empty group, is a status in the mart.
        warnings.simplefilter("ignore")
        yield BuildLog(workspace, file, n_nodes, announce)
