"""Finding the user's own files that hold a forgotten person, and taking the person out of them."""

import os
import re
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from outcomes.errors import UserError
from outcomes.files import replacing, sha256
from outcomes.ingest import FileContents
from outcomes.ingest.readers.text import encoding_of
from outcomes.store.admission import load_of
from outcomes.store.contents import fingerprint_of, is_lasting
from outcomes.store.erasure import Erasure, Tombstones, is_telling
from outcomes.store.loading import Loader
from outcomes.store.loads import as_stored

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n|$)")


@dataclass(frozen=True)
class Holder:
    path: Path
    is_searched: bool = True

    def __str__(self) -> str:
        if self.is_searched:
            return str(self.path)
        return f"{self.path} (could not be read, so not searched)"


def holders_of(loader: Loader, erasure: Erasure) -> list[Holder]:
    """Lists the user's data files that hold the person, or that could not be searched."""
    root, person = loader.workspace.root, erasure.person
    files = {path: content for path, content in loader.inbox.items() if isinstance(content, str)}
    holders = [Holder(path, False) for path in loader.inbox if path not in files]
    every, holding = loader.store.loads(), set(erasure.load_ids)
    # If the person was erased before, the store no longer knows which files held them. It knows
    # only which files held some forgotten person, so those are searched too.
    for name in (*erasure.paths, *(load.path for load in every if load.when_cleaned)):
        if (path := root / name).is_file() and path not in loader.inbox:
            files.setdefault(path, sha256(path))
    for path, content in sorted(files.items()):
        own = [load for load in every if content in load.hashes]
        if own and not any(each.series or each.folder_id or each.when_cleaned for each in own):
            is_there: bool | None = bool(holding & {load.load_id for load in own})
        else:
            contents = _read(loader, path)
            is_there = None if contents is None else person in contents.lines["person_id"]
        if is_there is not False or mentions(path.name, person):
            holders.append(Holder(path, is_there is not None))
    return holders


def expect_cleaning(loader: Loader, holding: list[int], holders: list[Holder]) -> None:
    """Notes what each load's file will hold once the user has cleaned it."""
    store, marked = loader.store, {}
    contents = {sha256(each.path): each.path for each in holders if each.is_searched}
    for load in store.loads():
        is_stored = load.has_its_rows
        if is_stored and load.load_id in holding:
            marked[load.load_id] = replace(load, when_cleaned=fingerprint_of(store.tables(load)))
        path = next((contents[each] for each in load.hashes if each in contents), None)
        if path and not is_stored and (found := _read(loader, path)):
            marked[load.load_id] = replace(load, when_cleaned=_fingerprint(loader, found))
    store.update(*marked.values())
    for content, path in contents.items():
        is_passed_over = loader.workspace.is_in_inbox(path) and not load_of(loader.store, content)
        if is_passed_over and loader.arrivals.held(path) and (found := _read(loader, path)):
            loader.arrivals.expect(path, _fingerprint(loader, found))
    loader.arrivals.save()


def renew_fingerprints(loader: Loader) -> None:
    """Replaces the fingerprints of format 2, which an upgrade of Polars would make useless."""
    if not len(Tombstones(loader.store)):
        return
    holders, loads = [], loader.store.loads()
    for path, content in loader.inbox.items():
        if not isinstance(content, str):
            continue
        stored = [x.when_cleaned for x in loads if content in x.hashes and not x.has_its_rows]
        if (held := loader.arrivals.held(path)) and content.startswith(held):
            stored.append(loader.arrivals.expected(path))
        if not all(map(is_lasting, filter(None, stored))):
            holders.append(Holder(path))
    if holders:
        expect_cleaning(loader, [], holders)


def clean(loader: Loader, holder: Holder, person: str) -> bool:
    """Blanks the person's rows in a text file of the inbox, if that is safe and is enough."""
    path, workspace = holder.path, loader.workspace
    contents = (
        _read(loader, path) if workspace.is_in_inbox(path) and not path.is_symlink() else None
    )
    if contents is None or contents.ends_in_newline is None or mentions(path.name, person):
        return False
    name, before, status = workspace.name_of(path), sha256(path), path.stat()
    try:
        encoding = encoding_of(path, workspace.settings.reading_for(name).encoding, name)
        lines = _LINE.findall(path.read_bytes().decode(encoding))
        # A row runs to the line on which the next starts. Blank lines keep the others' numbers.
        rows = contents.lines.with_columns(end=pl.col("line").shift(-1, fill_value=len(lines) + 1))
        for start, end in rows.filter(person_id=person).select("line", "end").rows():
            for at in range(start - 1, end - 1):
                lines[at] = lines[at][len(lines[at].rstrip("\r\n")) :]
        if mentions(text := "".join(lines), person):
            return False
        with replacing(path) as draft:
            draft.write_bytes(text.encode(encoding))
            rest = loader.read(draft, name, is_new=False)
            if (
                _fingerprint(loader, rest) != _fingerprint(loader, contents)
                or sha256(path) != before
            ):
                raise UserError(name)
            shutil.copymode(path, draft)
            os.utime(draft, ns=(status.st_atime_ns, status.st_mtime_ns))
    except (UserError, OSError):
        return False
    known, held = load_of(loader.store, before), loader.arrivals.held(path)
    if known or (held and before.startswith(held)):
        loader.note_cleaned(path, known, sha256(path))
    vars(loader).pop("inbox", None)
    return True


def mentions(text: str, person: str) -> bool:
    """Says whether the text has the identifier as a whole word, and it could be nothing else."""
    whole = rf"(?<![^\W_]){re.escape(person)}(?![^\W_])"
    return is_telling(person) and bool(re.search(whole, text))


def _read(loader: Loader, path: Path) -> FileContents | None:
    try:
        return loader.read(path, loader.workspace.name_of(path), is_new=False)
    except (UserError, OSError):
        return None


def _fingerprint(loader: Loader, contents: FileContents) -> str:
    without = Tombstones(loader.store).without_forgotten
    return fingerprint_of(
        as_stored({k: without(k, rows) for k, rows in contents.tables.items()}, 0)
    )
