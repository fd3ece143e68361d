"""A folder with `outcomes.yml`: its paths, its settings and its lock."""

import codecs
import os
import shlex
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from filelock import FileLock, Timeout

from outcomes.documents import parse_yaml
from outcomes.errors import UserError, WorkspaceBusy
from outcomes.files import replacing
from outcomes.instruments import Instrument, builtin_instruments, read_instruments
from outcomes.resources import files_of
from outcomes.settings import Settings, read_settings
from outcomes.settings.checks import FILE_NAME, checked_settings
from outcomes.settings.editing import Line, with_lines
from outcomes.standards import Standard, builtin_standards, chosen_standards, read_standards

_DBT_FOLDERS = {
    "models": None,
    "seeds": (".csv", ".yml", ".yaml", ".md"),
    "macros": (".sql", ".yml", ".yaml", ".md"),
    "tests": (".sql", ".yml", ".yaml", ".csv"),
    "snapshots": (".sql", ".yml", ".yaml"),
}
"""These are the kinds of file that dbt reads in each folder, which may hold other things too."""
_TEMPLATE = Path(__file__).parent / "settings" / "template.yml"
_NOT_FOR_GIT = """\
# These hold personal data or exact figures, or are built from them.
/inbox/
/store/
/build/
/private/
/exports/
/returns/
/warehouse*.duckdb*
/report.html
/.lock
"""


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.settings_file = self.root / FILE_NAME
        self.inbox = self.root / "inbox"
        self.store = self.root / "store"
        self.build = self.root / "build"
        self.models = self.root / "models"
        self.warehouse = self.root / "warehouse.duckdb"
        self.waiting = self.root / "warehouse.new.duckdb"
        self.report = self.root / "report.html"
        self.site = self.root / "private" / "site"
        if not self.settings_file.is_file():
            raise UserError(
                f"{self.root} is not a workspace: it has no {FILE_NAME}. Run `outcomes start FILE` "
                "or `outcomes init` to make one, or name yours with --workspace DIR."
            )

    @classmethod
    def create(cls, root: Path, settings: str | None = None) -> "Workspace":
        if (root / FILE_NAME).exists():
            raise UserError(f"{root.resolve()} is a workspace already. Choose another folder.")
        root.mkdir(mode=0o700, parents=True, exist_ok=True)
        for name in ("inbox", "instruments"):
            (root / name).mkdir(mode=0o700, exist_ok=True)
        (root / FILE_NAME).touch(mode=0o600)
        (root / FILE_NAME).write_text(settings or _TEMPLATE.read_text("utf-8"), encoding="utf-8")
        if not (ignored := root / ".gitignore").exists():
            ignored.touch(mode=0o600)
            ignored.write_text(_NOT_FOR_GIT, encoding="utf-8")
        return cls(root)

    @cached_property
    def own_instruments(self) -> dict[str, Instrument]:
        return read_instruments(self.root / "instruments")

    @cached_property
    def instruments(self) -> dict[str, Instrument]:
        return builtin_instruments() | self.own_instruments

    @cached_property
    def settings(self) -> Settings:
        return read_settings(self.settings_file, self.instruments)

    @cached_property
    def own_standards(self) -> dict[str, Standard]:
        return read_standards(self.root / "standards")

    @cached_property
    def known_standards(self) -> dict[str, Standard]:
        return builtin_standards() | self.own_standards

    @cached_property
    def standards(self) -> list[Standard]:
        """Returns the standards that the settings choose."""
        names = self.settings.standards
        known = self.known_standards if names else {}
        return chosen_standards(names, known, self.instruments, self.settings)

    @property
    def dbt_files(self) -> list[Path]:
        """Lists the user's own models, seeds, macros, tests and snapshots."""
        return sorted(
            path
            for folder, suffixes in _DBT_FOLDERS.items()
            for path in files_of(self.root / folder)
            if path.parent != self.root and (suffixes is None or path.suffix in suffixes)
        )

    @property
    def option(self) -> str:
        """Returns the -w option that a suggested command needs to find the workspace, if any."""
        here = Path.cwd()
        shown = self.root.relative_to(here) if self.root.is_relative_to(here) else self.root
        return "" if self.root == here else f" -w {shlex.quote(str(shown))}"

    def add_settings(self, lines: Sequence[Line], heading: str) -> None:
        """Adds lines to outcomes.yml, if the result is valid. Its encoding and permissions stay."""
        content = self.settings_file.read_bytes()
        marks = {
            codecs.BOM_UTF8: "utf-8-sig",
            codecs.BOM_UTF16_LE: "utf-16",
            codecs.BOM_UTF16_BE: "utf-16",
        }
        encoding = next((name for mark, name in marks.items() if content.startswith(mark)), "utf-8")
        content = with_lines(content.decode(encoding), lines, heading).encode(encoding)
        self.settings = checked_settings(parse_yaml(content, FILE_NAME), self.instruments)
        vars(self).pop("standards", None)
        with replacing(self.settings_file.resolve()) as draft:
            draft.write_bytes(content)
            shutil.copymode(self.settings_file, draft)

    def is_in_inbox(self, file: Path) -> bool:
        return file.parent.resolve().is_relative_to(self.inbox)

    def name_of(self, file: Path) -> str:
        """Returns what a file is called in the marts, and for the patterns under `files`."""
        file = file.parent.resolve() / file.name
        name = (
            file.relative_to(self.inbox).as_posix()
            if file.is_relative_to(self.inbox)
            else file.name
        )
        return name.encode(errors="replace").decode()

    @contextmanager
    def private(self) -> Iterator[None]:
        """Makes files created in the block private to their owner, unless the settings say not."""
        usual = os.umask(0o077)
        try:
            if not self._is_private():
                os.umask(usual)
            yield
        finally:
            os.umask(usual)

    def _is_private(self) -> bool:
        try:
            return self.settings.private
        except UserError:
            return True

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Holds the workspace's lock for the block. Raises WorkspaceBusy if another run has it.

        The operating system holds the lock, so it ends with the process however that ends.
        """
        with self.private():
            lock = FileLock(self.root / ".lock", timeout=0)
            try:
                lock.acquire()
            except Timeout:
                raise WorkspaceBusy(
                    f"Another run holds {self.root}. Try again when it ends."
                ) from None
            try:
                yield
            finally:
                lock.release()
