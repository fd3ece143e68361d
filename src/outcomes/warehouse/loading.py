"""Adding files to the store, and reading them again when the settings change."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from outcomes.errors import UserError
from outcomes.ingest import Planner, plan_digest, read_file
from outcomes.warehouse.erasure import Tombstones, finish_erasing
from outcomes.warehouse.files import now, sha256
from outcomes.warehouse.inbox import Inbox, stamp
from outcomes.warehouse.store import Load, Store
from outcomes.warehouse.workspace import Workspace


@dataclass
class Intake:
    """What became of each file."""

    loaded: list[Load] = field(default_factory=list)
    read_again: list[Load] = field(default_factory=list)
    known: list[str] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


class Loader:
    """Needs the workspace's lock."""

    def __init__(
        self, workspace: Workspace, announce: Callable[[str], None] = lambda _: None
    ) -> None:
        self.workspace, self.announce = workspace, announce
        self.store = Store(workspace.store).open()
        self.intake = Intake()
        finish_erasing(workspace, self.store)

    def load_files(self, paths: Sequence[Path]) -> Intake:
        """A withdrawn file that is named here comes back, as a new load."""
        for path in paths:
            if not path.is_file():
                self.intake.problems.append(f"{path}: there is no such file. Check the path.")
                continue
            content, path = sha256(path), path.parent.resolve() / path.name
            earlier = [load for load in self.store.current_loads() if load.sha256 == content]
            if not earlier:
                self._load(path, self.workspace.name_of(path), content)
            elif self._is_stale(earlier[0]):
                self._load(path, earlier[0].file, content, earlier[0])
            else:
                self.intake.known.append(path.name)
        return self.intake

    def load_inbox(self) -> Intake:
        inbox = Inbox(self.workspace)
        hashes = inbox.hashes()
        for load in filter(self._is_stale, self.store.current_loads()):
            self._read_again(
                load, [path for path, content in hashes.items() if content == load.sha256]
            )
        seen = {load.sha256 for load in self.store.loads()}
        for path, content in hashes.items():
            if content is None:
                self.intake.unfinished.append(inbox.name(path))
            elif isinstance(content, OSError):
                self.intake.problems.append(
                    f"{inbox.name(path)}: {content.strerror}. Make it readable."
                )
            elif content not in seen and self._load(path, inbox.name(path), content):
                seen.add(content)
        return self.intake

    def find(self, name: str) -> Load:
        """By its number, or by its file's name."""
        loads = self.store.current_loads()
        found = [
            load for load in loads if name in (str(load.load_id), load.file, f"inbox/{load.file}")
        ]
        if len(found) != 1:
            numbers = ", ".join(f"{load.load_id} ({load.file})" for load in (found or loads)[-20:])
            raise UserError(
                f"'{name}' does not name one load. Give one of: {numbers or 'none yet'}."
            )
        return found[0]

    def keep(self, load: Load) -> None:
        """Accepts a load as it was read, although the settings have since changed."""
        self.store.update(replace(load, plan=plan_digest(load.outlines, self._planner(load.file))))

    def _planner(self, name: str) -> Planner:
        return Planner(name, self.workspace.settings, self.workspace.instruments)

    def _is_stale(self, load: Load) -> bool:
        return plan_digest(load.outlines, self._planner(load.file)) != load.plan

    def _read_again(self, load: Load, in_inbox: list[Path]) -> None:
        path = self.workspace.root / load.path
        sources = in_inbox or ([path] if path.is_file() and sha256(path) == load.sha256 else [])
        if sources:
            self._load(sources[0], load.file, load.sha256, load)
        elif not self._is_superseded(load):
            self.intake.problems.append(
                f"{load.file} (load {load.load_id}) would now be read differently, but the file is "
                "gone or changed. Put it back in inbox/, or run `outcomes withdraw "
                f"{load.load_id}`, "
                f"or `outcomes keep {load.load_id}` to keep it as it was read."
            )

    def _is_superseded(self, load: Load) -> bool:
        key = ["person_id", "episode", "occasion", "date", "instrument"]
        rows = self.store.scan("assessments")
        later = rows.filter(pl.col("load_id") > load.load_id)
        left = rows.filter(load_id=load.load_id).join(later, key, "anti", nulls_equal=True)
        return load.n_assessments > 0 and left.select("load_id").head(1).collect().is_empty()

    def _load(self, path: Path, name: str, content: str, earlier: Load | None = None) -> bool:
        self.announce(f"Reading {name}")
        planner, before = self._planner(name), stamp(path)
        try:
            contents = read_file(path, planner)
        except UserError as error:
            contents, problem = None, str(error)
        if stamp(path) != before or sha256(path) != content:
            self.intake.unfinished.append(name)
            return False
        if contents is None:
            kept = f" Load {earlier.load_id} stays as it was first read." if earlier else ""
            self.intake.problems.append(problem + kept)
            return False
        tombstones, root = Tombstones(self.store), self.workspace.root
        tables = {
            table: tombstones.without_forgotten(table, rows)
            for table, rows in contents.tables.items()
        }
        notes = contents.notes + ["the rows of forgotten people were left out"] * (
            tables["visits"] is not contents.tables["visits"]
        )
        last_id = max((load.load_id for load in self.store.loads()), default=0)
        load = Load(
            load_id=earlier.load_id if earlier else last_id + 1,
            file=name,
            path=str(path.relative_to(root) if path.is_relative_to(root) else path),
            sha256=content,
            loaded_at=earlier.loaded_at if earlier else now(),
            n_rows=contents.n_rows,
            n_assessments=len(tables["assessments"]),
            n_rejected=len(tables["rejected"]),
            outlines=contents.outlines,
            plan=plan_digest(contents.outlines, planner),
            notes=notes,
        )
        self.store.add(load, tables)
        (self.intake.read_again if earlier else self.intake.loaded).append(load)
        return True
