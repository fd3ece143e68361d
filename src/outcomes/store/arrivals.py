"""The record of which files in the inbox have been dealt with.

It lets an old export that is sent again count as new, and one that only lies there stay old.
"""

from pathlib import Path

from outcomes.documents import digest
from outcomes.files import read_json, write_json
from outcomes.store.loads import Store
from outcomes.workspace import Workspace

_SHORT = 16


class Arrivals:
    """Keeps each file's hash and time. The key is a hash too, as a name may identify someone."""

    def __init__(self, workspace: Workspace, store: Store) -> None:
        self._name, self._path = workspace.name_of, store.root / "arrivals.json"
        self._saved = read_json(self._path, {"is_whole": False, "files": {}, "cleaned": {}})
        self._cleaned = dict(self._saved["cleaned"])
        self._is_whole, self._files = self._saved["is_whole"], dict(self._saved["files"])
        # Until the whole inbox has been looked at once, the loads are all that there is to go by.
        loads = [] if self._is_whole else store.loads()
        self._loaded = {content for load in loads for content in load.hashes}
        self._latest = {load.file: load.hashes for load in loads}

    def _key(self, path: Path) -> str:
        return digest(self._name(path))[:12]

    def held(self, path: Path) -> str | None:
        """Returns the start of the hash that this file had when it was last dealt with."""
        return self._files.get(self._key(path), ":").partition(":")[0] or None

    def new_among(self, inbox: dict[Path, str]) -> list[Path]:
        present = {self._key(path) for path in inbox}
        moved = {entry for key, entry in self._files.items() if key not in present}

        def is_new(path: Path, content: str) -> bool:
            if held := self.held(path):
                return not content.startswith(held)
            if content in self._loaded:
                return content not in self._latest.get(self._name(path), [content])
            return _entry(path, content) not in moved

        return [path for path, content in inbox.items() if is_new(path, content)]

    def is_touched(self, path: Path, content: str) -> bool:
        """Says whether the file was written again unchanged, as by copying the workspace."""
        return self._files.get(self._key(path)) not in (None, _entry(path, content))

    def note(self, path: Path, content: str) -> None:
        self._files[self._key(path)] = _entry(path, content)

    def expect(self, path: Path, fingerprint: str) -> None:
        """Notes what a passed-over file will hold once it is cleaned of forgotten people."""
        self._cleaned[self._key(path)] = fingerprint

    def expected(self, path: Path) -> str | None:
        return self._cleaned.get(self._key(path))

    def save(self, present: list[Path] | None = None) -> None:
        """Writes the record. If `present` is given, every other file is dropped from it."""
        if present is not None:
            keys = set(map(self._key, present))
            self._is_whole, self._files = True, {k: v for k, v in self._files.items() if k in keys}
        cleaned = {key: each for key, each in self._cleaned.items() if key in self._files}
        record = {"is_whole": self._is_whole, "files": dict(self._files), "cleaned": cleaned}
        if record != self._saved:
            write_json(self._path, record)
            self._saved = record


def _entry(path: Path, content: str) -> str:
    return f"{content[:_SHORT]}:{path.stat().st_mtime_ns // 10**6 if path.exists() else 0:x}"
