"""The files waiting in `inbox/`, and whether each is finished."""

import os
import time
from contextlib import suppress
from pathlib import Path

from outcomes.files import read_json, sha256, write_json
from outcomes.workspace import Workspace

QUIET_SECONDS = 1.0
_UNFINISHED = (".part", ".partial", ".tmp", ".crdownload", ".filepart", ".download")
_CLUTTER = ("thumbs.db", "desktop.ini")


def stamp(path: Path) -> list[int]:
    status = path.stat()
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


class Inbox:
    def __init__(self, workspace: Workspace) -> None:
        self.folder = workspace.inbox
        self._cache = workspace.build / "inbox.json"
        self.name = workspace.name_of

    def files(self) -> list[Path]:
        """Lists the files oldest first, so that the newest export has the last word."""
        found = [
            path
            for path in self.folder.rglob("*")
            if path.is_file()
            and path.name.casefold() not in _CLUTTER
            and not any(
                part.startswith((".", "~$")) for part in path.relative_to(self.folder).parts
            )
        ]
        return sorted(found, key=lambda path: (path.stat().st_mtime_ns, path))

    def contents(self) -> dict[Path, str]:
        """Returns each file's hash, or '' if it is unreadable. It neither writes nor waits."""
        known = read_json(self._cache, {})

        def content(path: Path) -> str:
            seen, digest = known.get(self.name(path), (None, None))
            with suppress(OSError):
                return digest if seen == stamp(path) else sha256(path)
            return ""

        return {path: content(path) for path in self.files()}

    def not_among(self, loaded: set[str]) -> list[str]:
        return [
            self.name(path) for path, content in self.contents().items() if content not in loaded
        ]

    def hashes(self) -> dict[Path, str | OSError | None]:
        """Returns each file's hash, or None for a file that is still being written."""
        known = read_json(self._cache, {})
        stamps = {path: stamp(path) for path in self.files()}
        fresh = [path for path in stamps if known.get(self.name(path), [None])[0] != stamps[path]]
        if fresh:
            age = time.time() - max(stamps[path][1] for path in fresh) / 1e9
            time.sleep(min(max(QUIET_SECONDS - age, 0), QUIET_SECONDS))
        open_to_write = _open_for_writing() if fresh else set()
        hashes: dict[Path, str | OSError | None] = {}
        for path in stamps:
            try:
                if path not in fresh:
                    hashes[path] = known[self.name(path)][1]
                elif (
                    path.suffix in _UNFINISHED
                    or str(path) in open_to_write
                    or stamp(path) != stamps[path]
                ):
                    hashes[path] = None
                else:
                    hashes[path] = sha256(path)
            except OSError as error:
                hashes[path] = None if isinstance(error, FileNotFoundError) else error
        if fresh:
            finished = {
                self.name(p): [stamps[p], h] for p, h in hashes.items() if isinstance(h, str)
            }
            write_json(self._cache, finished)
        return hashes


def _open_for_writing() -> set[str]:
    """Lists the files that a process has open to write. This works on Linux alone."""
    paths = set()
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            for link in (process / "fd").iterdir():
                with suppress(OSError):
                    if link.lstat().st_mode & 0o200:
                        paths.add(os.fspath(link.readlink()))
    return paths
