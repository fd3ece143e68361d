"""Deciding what becomes of a file: whether it is new, known, overtaken or too late."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

import polars as pl

from outcomes.ingest.tables import ASSESSMENT
from outcomes.store.inbox import stamp
from outcomes.store.loads import Load, Store
from outcomes.store.rereading import is_stale
from outcomes.store.rules import Rules
from outcomes.store.series import head_for
from outcomes.workspace import Workspace

_REPLACED_BY = {
    "assessments": ASSESSMENT,
    "episodes": ["person_id"],
    "attributes": ["person_id", "attribute"],
}


class Route(Enum):
    """A file is named in a command, arrives in the inbox, or is pulled from a source."""

    NAMED = auto()
    INBOX = auto()
    SOURCE = auto()


class Decision(Enum):
    """This says what is to become of a file."""

    LOAD = auto()
    READ_AGAIN = auto()
    """The file is already loaded, but today's settings would read it differently."""
    KNOWN = auto()
    WITHDRAWN = auto()
    PASSED_OVER = auto()
    """The file is not needed, because a later snapshot is already loaded."""


@dataclass(frozen=True)
class Candidate:
    """This is a file that may be loaded.

    `content` is its hash, and `following` holds the hashes of the files that come after it in this
    run.
    """

    path: Path
    name: str
    content: str
    route: Route
    following: Collection[str] = ()
    is_accepted: bool = False


class Admission(NamedTuple):
    """This is the decision on one file, with the reason for it."""

    decision: Decision
    load: Load | None = None
    """This is the stored load that is the reason for the decision."""


def decide(workspace: Workspace, store: Store, rules: Rules, file: Candidate) -> Admission:
    """Decides what should become of a file. The loader then carries that out."""
    head = head_for(store, rules.settings, file.name)
    if file.route == Route.SOURCE:
        is_same = head and file.content in head.hashes and not is_stale(store, rules, head)
        if head and is_same and not _is_overridden(store, head, ()):
            return Admission(Decision.KNOWN, head)
        withdrawn = [x for x in store.loads() if x.is_withdrawn and x.sha256 == file.content]
        if withdrawn and not file.is_accepted:
            return Admission(Decision.WITHDRAWN, withdrawn[-1])
        return Admission(Decision.LOAD)
    # A withdrawn file comes back if it is named, but not by lying in the inbox.
    known = load_of(store, file.content, with_withdrawn=file.route == Route.INBOX)
    if known and known.is_withdrawn:
        return Admission(Decision.WITHDRAWN, known)
    if known and file.route == Route.NAMED and known.is_current and is_stale(store, rules, known):
        return Admission(Decision.READ_AGAIN, known)
    if known and not _is_overtaken(store, rules, known, head, file):
        return Admission(Decision.KNOWN, known)
    if head and file.route == Route.INBOX and _came_before(workspace, store, file, head):
        return Admission(Decision.PASSED_OVER, head)
    return Admission(Decision.LOAD)


def load_of(store: Store, content: str, with_withdrawn: bool = True) -> Load | None:
    """Finds the latest load of a file whose hash is, or starts with, `content`."""
    for load in reversed(store.loads()):
        is_same = any(each.startswith(content) for each in load.hashes)
        if is_same and (with_withdrawn or not load.is_withdrawn):
            return load
    return None


def ticket(workspace: Workspace, path: Path, name: str, content: str) -> str:
    """Returns the key under which a load number is reserved for a refused file.

    A snapshot's key includes its time, since the same content may come back another night.
    """
    is_snapshot = workspace.settings.series_of(name)
    return f"{content}:{stamp(path)[1]}" if is_snapshot and path.exists() else content


def _is_overtaken(
    store: Store, rules: Rules, known: Load, head: Load | None, file: Candidate
) -> bool:
    """Says whether later loads have replaced any of a known file's data.

    Loads whose files are about to be loaded again in this run do not count.
    """
    if head:
        if not {*known.hashes, *file.following} & set(head.hashes):
            return True
        return head.load_id == known.load_id and _is_overridden(store, head, file.following)
    if known.series or known.is_held:
        return bool(rules.settings.series_of(file.name)) and not known.is_current
    return _is_overridden(store, known, file.following)


def _is_overridden(store: Store, load: Load, following: Collection[str]) -> bool:
    """Says whether a later load gives any of this one's data anew.

    Two snapshots are not compared.
    """
    loads, number = store.loads(), pl.col("load_id")
    own_ids = [each.load_id for each in loads if each.home == load.home]
    later = [
        each.load_id
        for each in loads
        if each.load_id > load.load_id
        and not (load.series and each.series)
        and not set(each.hashes) & set(following)
    ]
    for table, key in _REPLACED_BY.items() if later else ():
        rows = store.scan(table)
        own, others = rows.filter(number.is_in(own_ids)), rows.filter(number.is_in(later))
        if len(others.join(own, key, "semi", nulls_equal=True).head(1).collect()):
            return True
    return False


def _came_before(workspace: Workspace, store: Store, file: Candidate, head: Load) -> bool:
    """Says whether an inbox file is older than the snapshot in use, or was refused before it."""
    path, newest = file.path, workspace.root / head.path
    is_there = workspace.is_in_inbox(newest) and newest.exists() and path.exists()
    is_older = is_there and path < newest and stamp(path)[1] < stamp(newest)[1]
    number = store.id_for(ticket(workspace, path, file.name, file.content))
    return is_older or number <= max(head.load_id, head.confirmed_after)
