"""What the last build was built from, so that the next can do less or nothing."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from outcomes.build.own.project import fingerprint_of_own_files
from outcomes.documents import digest
from outcomes.files import read_json, size_and_time, write_json
from outcomes.resources import OWN_DATABASE, code_version, fingerprint
from outcomes.store.erasure import Tombstones
from outcomes.store.loads import Store
from outcomes.store.warnings import load_warnings
from outcomes.workspace import Workspace

_DELIVERY_SETTINGS = {"report", "exports", "duckdb"}
"""These settings change no mart."""


@dataclass(frozen=True)
class State:
    rules: str
    """This is a fingerprint of everything but the loads."""
    loads: dict[str, str]
    """This has a fingerprint of each load, by its number."""
    warnings: str
    """This is a fingerprint of `load_warnings` and the saved returns, which change no person."""
    occasions: list[Any] = field(default_factory=list, compare=False)
    published: list[int] | None = field(default=None, compare=False)
    """This is the size and time of the file that was published."""
    tables: list[list[int] | None] = field(default_factory=list, compare=False)
    """These are the sizes and times of the build's databases, which plain dbt can change."""
    notes: list[str] = field(default_factory=list, compare=False)
    """These are what the build had to say of the workspace's own models and tests."""

    @classmethod
    def now(cls, workspace: Workspace, store: Store, engine: str) -> State:
        """Returns the state that a build would be made from now."""
        settings = workspace.settings
        files = [workspace.root / source for source in settings.calibration.parameters.values()]
        rules = [
            engine,
            code_version(),
            settings.model_dump(exclude=_DELIVERY_SETTINGS),
            repr(workspace.own_instruments),
            repr(workspace.standards),
            fingerprint(files),
            fingerprint_of_own_files(workspace),
            [len(store.frozen_files(kind)) for kind in ("calibrations", "norms", "progress")],
            store.pinned(),
            len(Tombstones(store)),
        ]
        loads = {
            str(load.load_id): digest(
                [load.sha256, load.plan, load.is_withdrawn, load.is_held, load.home]
            )
            for load in store.loads()
        }
        beside = [load_warnings(workspace, store), len(store.frozen_files("returns"))]
        return cls(digest(rules), loads, digest(beside))

    @classmethod
    def last(cls, workspace: Workspace) -> State | None:
        """Returns the state of the last build, unless it was cut short or another version's."""
        keys = read_json(workspace.build / "state.json", None)
        return cls(**keys) if keys and set(keys) == set(cls.__dataclass_fields__) else None

    def save(self, workspace: Workspace) -> None:
        write_json(workspace.build / "state.json", asdict(self))

    @staticmethod
    def discard(workspace: Workspace) -> None:
        """Forgets the last build as a new one starts, so that one cut short is never built on."""
        (workspace.build / "state.json").unlink(missing_ok=True)

    def has_its_tables(self, workspace: Workspace) -> bool:
        """Returns whether the build's databases are still as this build left them."""
        return self.tables == stamps_of_tables(workspace)

    def extends(self, earlier: State) -> bool:
        """Returns whether all that has happened since the earlier state is more loads."""
        return (
            self.rules == earlier.rules
            and earlier.loads.items() <= self.loads.items()
            and sorted(self.loads, key=int)[: len(earlier.loads)] == sorted(earlier.loads, key=int)
            and set(map(tuple, earlier.occasions)) <= set(map(tuple, self.occasions))
        )


def stamps_of_tables(workspace: Workspace) -> list[list[int] | None]:
    """Returns the size and time of each of the build's databases."""
    names = ("work", "marts", OWN_DATABASE)
    return [size_and_time(workspace.build / f"{name}.duckdb") for name in names]
