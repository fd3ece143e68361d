"""Adding files to the store."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import polars as pl

from outcomes.errors import UserError
from outcomes.files import now, sha256
from outcomes.ingest import FileContents, plan_digest, read_file
from outcomes.settings.schema import SOURCE
from outcomes.store import format_1, series
from outcomes.store.admission import Candidate, Decision, Route, decide, load_of, ticket
from outcomes.store.arrivals import Arrivals
from outcomes.store.contents import fingerprint_of, has_fingerprint
from outcomes.store.erasure import Tombstones, fingerprint_when_cleaned, finish_erasing, redacted
from outcomes.store.identifiers import check_identifiers
from outcomes.store.inbox import Inbox, stamp
from outcomes.store.loads import FORMAT, Load, LoadState, Store, Tables, as_stored
from outcomes.store.rereading import keep_as_read, read_again
from outcomes.store.rules import Rules
from outcomes.workspace import Workspace


@dataclass
class Intake:
    """Gathers what became of each file, for the command to report."""

    loaded: list[Load] = field(default_factory=list)
    read_again: list[Load] = field(default_factory=list)
    known: list[str] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def offer_of_start(workspace: Workspace, path: Path) -> str:
    return (
        "To have its settings worked out for you, run: outcomes start "
        f"{shlex.quote(_shown(path))}{workspace.option}"
    )


def _shown(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


class Loader:
    """Adds files to the store. Whoever uses it must hold the workspace's lock."""

    def __init__(
        self, workspace: Workspace, announce: Callable[[str], None] = lambda _: None
    ) -> None:
        self.workspace, self.announce = workspace, announce
        self.store = Store(workspace.store).open()
        self.intake = Intake()
        self.accepted: str | None = None
        """This names a snapshot that the user has accepted, although it looks cut short."""
        self._is_gathered = False
        self.deleted_pages: list[Path] = []
        """These private pages showed a forgotten person."""
        finish_erasing(workspace, self.store, self.deleted_pages.append)

    @cached_property
    def inbox(self) -> dict[Path, str | OSError | None]:
        return Inbox(self.workspace).hashes()

    @cached_property
    def arrivals(self) -> Arrivals:
        return Arrivals(self.workspace, self.store)

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.workspace.settings, self.workspace.own_instruments)

    def load_files(self, paths: Sequence[Path]) -> Intake:
        """Loads the files that a command names. A withdrawn one comes back, as a new load."""
        contents = [sha256(path) if path.is_file() else "" for path in paths]
        for place, (path, content) in enumerate(zip(paths, contents, strict=True), 1):
            problem: str | None = f"{path}: there is no such file. Check the path."
            if content:
                path = path.parent.resolve() / path.name
                problem = self.admit(self._candidate(path, content, Route.NAMED, contents[place:]))
            if self.workspace.is_in_inbox(path):
                self.arrivals.save()
            self.intake.problems += filter(None, [problem])
        return self.intake

    def load_inbox(self) -> Intake:
        self._gather()
        for path, state in self.inbox.items():
            name = self.workspace.name_of(path)
            if state is None:
                self.intake.unfinished.append(name)
            elif isinstance(state, OSError):
                self.intake.problems.append(f"{name}: {state.strerror}. Make it readable.")
        ready = {path: content for path, content in self.inbox.items() if isinstance(content, str)}
        new = {path: ready.pop(path) for path in self.arrivals.new_among(ready)}
        self._remark_on_rewritten(ready)
        for path, content in ready.items():
            self.arrivals.note(path, content)
        refused, contents = [], list(new.values())
        for place, (path, content) in enumerate(new.items(), 1):
            file = self._candidate(path, content, Route.INBOX, contents[place:])
            if problem := self.admit(file):
                # Once a setting lets it in, it must not overwrite the files that came after it.
                self.store.reserve(ticket(self.workspace, path, file.name, content))
                refused.append((file, problem))
        # A snapshot that came later in this same run may have made a refused one needless.
        for file, problem in refused:
            decision, _ = decide(self.workspace, self.store, self.rules, file)
            if decision == Decision.PASSED_OVER:
                self.admit(file)
            else:
                self.intake.problems.append(problem)
        self.arrivals.save(list(self.inbox))
        return self.intake

    def _candidate(self, path: Path, content: str, route: Route, following: list[str]) -> Candidate:
        return Candidate(path, self.workspace.name_of(path), content, route, following)

    def admit(self, file: Candidate) -> str | None:
        """Carries out the decision on a file. Returns the reason if it is refused."""
        decision, load = decide(self.workspace, self.store, self.rules, file)
        name, warn = file.name, self.intake.warnings.append
        if load is None or decision == Decision.READ_AGAIN:
            if problem := self.load(file.path, name, file.content, earlier=load):
                return problem
        elif decision == Decision.WITHDRAWN and file.route == Route.SOURCE:
            remedy = series.how_to_accept(self.workspace, name)
            return f"{name} still gives what was withdrawn. {remedy}"
        elif decision == Decision.WITHDRAWN:
            warn(f"{name} is left out, as it is the same as the withdrawn load {load.load_id}.")
        elif decision == Decision.PASSED_OVER:
            warn(f"{name} was passed over: {load.file} is a later snapshot.")
        elif file.route == Route.NAMED:
            self.intake.known.append(file.path.name)
        elif file.route == Route.INBOX and load == self.head_for(name):
            self.store.update(replace(load, confirmed_after=self.store.id_for("") - 1))
        if self.workspace.is_in_inbox(file.path) and name not in self.intake.unfinished:
            self.arrivals.note(file.path, file.content)
        return None

    def head_for(self, name: str) -> Load | None:
        return series.head_for(self.store, self.workspace.settings, name)

    def _remark_on_rewritten(self, files: dict[Path, str]) -> None:
        """Warns of each old file that was written again unchanged, after later loads replaced it.

        Such a file is not loaded again, which may not be what the user meant.
        """
        touched = {path: x for path, x in files.items() if self.arrivals.is_touched(path, x)}
        for path, content in touched.items():
            file = self._candidate(path, content, Route.INBOX, list(touched.values()))
            decision, _ = decide(self.workspace, self.store, self.rules, file)
            known = load_of(self.store, content)
            if known and decision in (Decision.LOAD, Decision.PASSED_OVER):
                self.intake.warnings.append(
                    f"{file.name} was written again, but is the same as load {known.load_id}, "
                    "which later loads replace. To put it back: outcomes load "
                    f"{shlex.quote(_shown(path))}{self.workspace.option}"
                )

    def read_stale_again(self) -> None:
        """Reads loads again after a change of settings. One that fails stops no other."""
        self._gather()
        self.intake.problems += read_again(
            self.workspace, self.store, self.rules, lambda: self.inbox, self.load
        )

    def _gather(self) -> None:
        if not self._is_gathered:
            self._is_gathered = True
            self.intake.problems += series.gather(self.workspace, self.store, self.accepted)

    def find(self, name: str) -> Load:
        """Finds a load in use by its number, or by the name of its file."""

        def named(loads: list[Load]) -> list[Load]:
            return [
                load
                for load in loads
                if name in (str(load.load_id), load.file, f"inbox/{load.file}")
                or SOURCE + name == load.file
            ]

        loads = self.store.current_loads()
        found = named(loads)
        if not found and any(each.is_replaced for each in named(self.store.loads())):
            raise UserError(
                f"A later snapshot has replaced '{name}', so none of it counts any more."
            )
        if len(found) != 1:
            numbers = ", ".join(f"{load.load_id} ({load.file})" for load in (found or loads)[-20:])
            raise UserError(
                f"'{name}' does not name one load. Give one of: {numbers or 'none yet'}."
            )
        return found[0]

    def keep(self, name: str) -> None:
        """Accepts a load, or `all`, as it was read, although the settings have since changed."""
        for load in self.store.current_loads() if name == "all" else [self.find(name)]:
            keep_as_read(self.store, self.rules, load)

    def read(self, path: Path, name: str, is_new: bool = True) -> FileContents:
        """Reads a file and stores nothing. Raises UserError if the file may not be loaded."""
        planner = self.rules.planner(name)
        contents = read_file(path, planner, was_accepted=not is_new)
        if is_new:
            check_identifiers(self.store, contents, planner, self.head_for(name))
        return replace(contents, tables=format_1.spelt_as_stored(self.store, contents.tables))

    def load(self, path: Path, name: str, content: str, earlier: Load | None = None) -> str | None:
        """Stores a file, or returns why it was refused.

        It replaces the load `earlier`, if given.
        """
        self.announce(f"Reading {name}")
        before, contents = stamp(path), None
        try:
            contents = self.read(path, name, is_new=not earlier)
        except UserError as error:
            is_offered = not earlier and not name.startswith(SOURCE)
            problem = (
                f"{error} {offer_of_start(self.workspace, path)}" if is_offered else str(error)
            )
        except (ValueError, LookupError, TypeError, pl.exceptions.PolarsError) as error:
            problem = f"{name} could not be read ({type(error).__name__}). Save it as UTF-8 CSV."
        if not path.exists() or stamp(path) != before or sha256(path) != content:
            self.intake.unfinished.append(name)
            return None
        if contents is None:
            return problem
        load, tables = self._record_of(path, name, content, contents, earlier)
        if earlier:
            self.store.add(load, tables)
            self.intake.read_again.append(load)
            return None
        stored = as_stored(tables, load.load_id)
        if self._is_a_cleaned_file(path, load, stored):
            return None
        if load.series:
            return self._add_snapshot(path, name, load, contents, stored)
        self.store.add(load, tables)
        self.intake.loaded.append(load)
        self.intake.warnings += series.remarks_on(self.store, self.workspace.settings, load, stored)
        return None

    def _record_of(
        self, path: Path, name: str, content: str, contents: FileContents, earlier: Load | None
    ) -> tuple[Load, Tables]:
        tombstones, root = Tombstones(self.store), self.workspace.root
        tables = {
            table: tombstones.without_forgotten(table, rows)
            for table, rows in contents.tables.items()
        }
        has_forgotten = any(tables[each] is not contents.tables[each] for each in tables)
        notes = list(contents.notes)
        if has_forgotten:
            notes.append("the rows of forgotten people were left out")
        load = earlier or Load(
            load_id=self._number_for(path, name, content),
            file=name,
            path="",
            sha256=content,
            loaded_at=now(),
            n_rows=0,
            n_assessments=0,
            n_rejected=0,
            outlines=[],
            plan="",
            notes=[],
            first_format=FORMAT,
            series=self.workspace.settings.series_of(name),
        )
        load = replace(
            load,
            path=str(path.relative_to(root) if path.is_relative_to(root) else path),
            n_rows=contents.n_rows,
            n_assessments=len(tables["assessments"]),
            n_rejected=len(tables["rejected"]),
            outlines=contents.outlines,
            plan=plan_digest(contents.outlines, self.rules.planner(name)),
            rules=self.rules.save(self.store),
            notes=notes,
            ends_in_newline=contents.ends_in_newline,
            state=LoadState.IN_USE,
            when_cleaned=fingerprint_of(as_stored(tables, 0)) if has_forgotten else None,
        )
        if has_forgotten:
            load = redacted(load, tombstones, tables["visits"]["person_id"])
        return load, tables

    def _number_for(self, path: Path, name: str, content: str) -> int:
        """Returns the number that was kept for a file, unless it is to replace a later snapshot."""
        kept = self.store.id_for(ticket(self.workspace, path, name, content))
        head = self.head_for(name)
        return self.store.id_for("") if head and kept < head.load_id else kept

    def _add_snapshot(
        self, path: Path, name: str, load: Load, contents: FileContents, tables: Tables
    ) -> str | None:
        try:
            added = series.add(
                self.workspace,
                self.store,
                self.head_for(name),
                load,
                contents,
                tables,
                name == self.accepted,
            )
        except series.CutShort as doubt:
            is_listed = name.startswith(SOURCE) or self.workspace.is_in_inbox(path)
            called = name if is_listed else _shown(path)
            remedy = series.how_to_accept(self.workspace, called)
            return f"{name} was refused: {doubt}, so it may be cut short. {remedy}"
        self.intake.loaded += filter(None, [added])
        return None

    def _is_a_cleaned_file(self, path: Path, load: Load, tables: Tables) -> bool:
        """Says whether this is a known file with only its forgotten people taken out.

        If so, that is recorded, and the file keeps its place in the order of loads.
        """
        held = self.arrivals.held(path) if self.workspace.is_in_inbox(path) else None
        named = [each for each in self.store.loads() if each.file == load.file]
        last_named = named[-1] if named else None
        before = load_of(self.store, held) if held else last_named
        if before:
            expected = fingerprint_when_cleaned(self.store, before)
        else:
            expected = self.arrivals.expected(path) if held else None
        if not expected or load.file.startswith(SOURCE) or not has_fingerprint(tables, expected):
            return False
        self.note_cleaned(path, before, load.sha256)
        self.intake.warnings.append(f"{load.file} has only been cleaned. It keeps its place.")
        return True

    def note_cleaned(self, path: Path, load: Load | None, content: str) -> None:
        # The arrival is saved first. Otherwise, if the run were killed in between, the file would
        # look like an old export that was sent again.
        if self.workspace.is_in_inbox(path):
            self.arrivals.note(path, content)
            self.arrivals.save()
        if load:
            self.store.update(replace(load, cleaned=[*load.cleaned, content]))
