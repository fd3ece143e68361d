"""Removing a person from the store, and keeping them out."""

import hashlib
import re
import secrets
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import polars as pl

from outcomes.files import read_json, replacing, write_json, write_parquet
from outcomes.settings.schema import SOURCE
from outcomes.store.contents import fingerprint_of
from outcomes.store.loads import FORMAT, UNDO, Load, Store
from outcomes.store.pages import delete_pages
from outcomes.store.returns import episode_files
from outcomes.store.runs import RunLog, clear_source_errors
from outcomes.workspace import Workspace

_KEPT = {
    "visits": {"load_id", "visit", "n_rows", "until"},
    "rejected": {"load_id", "sheet", "line", "until"},
}
"""In these tables a forgotten person's rows are blanked, except for these columns.

The rows stay so that a file's rows still add up.
"""
FORGOTTEN = "(forgotten)"
_UNFINISHED = "erasing.json"
_REASON = "the person has been forgotten"
_TABLES = ("visits", "rejected", "assessments", "supplied", "attributes", "episodes")
_LIKE_A_LINE = r"[;|\t]|(,.*){2}|( +[0-9][^ ]*){2}"


class Tombstones:
    """Keeps a salted hash of each forgotten identifier, to know it again in later files."""

    def __init__(self, store: Store) -> None:
        self.path = store.root / "forgotten.json"
        self.record = read_json(
            self.path, {"salt": secrets.token_hex(16), "hashes": [], "erased": 0}
        )

    def __len__(self) -> int:
        return len(self.record["hashes"])

    def _hash(self, person: str) -> str:
        return hashlib.sha256((self.record["salt"] + person).encode()).hexdigest()

    def among(self, persons: pl.Series) -> list[str]:
        hashes = set(self.record["hashes"])
        # Format 1 stored 4411.0 for an identifier that is now read as 4411.
        return [
            person
            for person in (persons.drop_nulls().unique() if hashes else ())
            if self._hash(person) in hashes
            or (person.isdigit() and self._hash(f"{person}.0") in hashes)
        ]

    @property
    def are_erased(self) -> bool:
        """Says whether every erasure is finished. Formats before 3 left malformed rows behind."""
        is_finished = self.record["erased"] == len(self) and self.record.get("format", 2) >= 3
        return is_finished or not len(self)

    def mark_erased(self) -> None:
        write_json(self.path, self.record | {"erased": len(self), "format": FORMAT})

    def add(self, person: str) -> None:
        self.record["hashes"].append(self._hash(person))
        write_json(self.path, self.record)

    def without_forgotten(self, table: str, rows: pl.DataFrame) -> pl.DataFrame:
        """Removes or blanks forgotten people's rows. With none, it returns `rows` itself."""
        if table not in _TABLES or not len(self):
            return rows
        named = _named_in(table, rows)
        if not (persons := self.among(named["person_id"])):
            return rows
        theirs = named.filter(pl.col("person_id").is_in(persons))["row"]
        is_forgotten = pl.int_range(pl.len(), dtype=pl.UInt32).is_in(theirs.implode())
        if table not in _KEPT:
            return rows.filter(~is_forgotten)
        blanks = {"reason": _REASON}
        return rows.with_columns(
            pl.when(is_forgotten).then(pl.lit(blanks.get(name), kind)).otherwise(name).alias(name)
            for name, kind in rows.schema.items()
            if name not in _KEPT[table]
        )


def _named_in(table: str, rows: pl.DataFrame) -> pl.DataFrame:
    """Lists each `row` with the `person_id` that it holds.

    A malformed row may have a whole line in one cell. It is the row of whoever that line starts
    with, and of anyone whose identifier is in it and could be nothing else.
    """
    named = [rows.select("person_id").with_row_index("row")]
    for column in ("person_id", "episode", "occasion") if table == "rejected" else ():
        lines = rows.select(line=column).with_row_index("row")
        for row, line in lines.filter(pl.col("line").str.contains(_LIKE_A_LINE)).rows():
            cells = re.split(r"[,;|\t]" if re.search(r"[,;|\t]", line) else " ", line)
            first, *others = (cell.strip(' "') for cell in cells)
            found = [(row, each) for each in (first, *filter(is_telling, others))]
            named.append(pl.DataFrame(found, named[0].schema, orient="row"))
    return pl.concat(named)


def _held_in(folder: Path) -> list[Path]:
    paths = [folder / part / f"{table}.parquet" for part in ("", UNDO) for table in _TABLES]
    return list(filter(Path.exists, paths))


def _persons_in(folder: Path) -> pl.Series:
    named = []
    for path in _held_in(folder):
        columns = None if path.stem == "rejected" else ["person_id"]
        named.append(_named_in(path.stem, pl.read_parquet(path, columns=columns, glob=False)))
    return pl.concat(named)["person_id"].drop_nulls().unique()


def loads_holding(store: Store, person: str) -> list[Load]:
    """Lists the loads that hold the person. The snapshots of one series count together."""
    holding = {folder for folder in store.folders() if person in _persons_in(folder)}
    return [load for load in store.loads() if store.folder(load) in holding]


@dataclass(frozen=True)
class Erasure:
    """This is a request to forget someone, and where they were. It is stored only until done."""

    person: str
    cleans_inbox: bool
    load_ids: list[int]
    paths: list[str]
    """These are the paths of those loads' files, since erasure may redact them in the loads."""
    sources: list[str]


def unfinished_erasures(store: Store) -> list[Erasure]:
    return [Erasure(**each) for each in read_json(store.root / _UNFINISHED, [])]


def note_erasure(store: Store, person: str, cleans_inbox: bool) -> None:
    """Writes down all that finishing an erasure needs, so that any later run can do so."""
    loads = loads_holding(store, person)
    erasure = Erasure(
        person=person,
        cleans_inbox=cleans_inbox,
        load_ids=[load.load_id for load in loads],
        paths=[load.path for load in loads],
        sources=sorted({x.file.removeprefix(SOURCE) for x in loads if x.file.startswith(SOURCE)}),
    )
    write_json(store.root / _UNFINISHED, list(map(asdict, [*unfinished_erasures(store), erasure])))


def mark_erasures_finished(store: Store) -> None:
    (store.root / _UNFINISHED).unlink()


def fingerprint_when_cleaned(store: Store, load: Load) -> str | None:
    """Returns the fingerprint of the load's file without forgotten people, if it held any."""
    if not load.has_its_rows or not len(Tombstones(store)):
        return load.when_cleaned
    tables = store.tables(load)
    held_any = tables["visits"]["person_id"].has_nulls() or _REASON in tables["rejected"]["reason"]
    return fingerprint_of(tables) if held_any else None


def is_telling(person: str) -> bool:
    """Says whether an identifier is long enough not to be mistaken for an answer or a day."""
    return len(person) > (4 if person.isdigit() else 2)


def _names_in(text: str, tombstones: Tombstones) -> list[str]:
    """Finds the forgotten identifiers that stand as whole words in a text, the longest first."""
    edges = [each.start() for each in re.finditer(r"(?<![^\W_])|(?![^\W_])", text)]
    parts = {text[i:j] for i in edges for j in edges if 0 < j - i <= 100}
    return sorted(tombstones.among(pl.Series(list(parts), dtype=pl.String)), key=len, reverse=True)


def _without(text: str, persons: list[str]) -> str:
    for person in persons:
        text = re.sub(rf"(?<![^\W_]){re.escape(person)}(?![^\W_])", FORGOTTEN, text)
    return text


def redacted(load: Load, tombstones: Tombstones, others: pl.Series) -> Load:
    """Takes forgotten people out of the name of a load's file. `others` are its other people."""
    persons = _names_in(load.path, tombstones)
    if others.count():
        # In the name of a file of many people, a short number is more likely a date or a count.
        usual = r"[0-9]{1,4}" if load.series else r"..?|(19|20)[0-9]{2}"
        persons = [each for each in persons if is_telling(each) or not re.fullmatch(usual, each)]
    if not persons:
        return load
    return replace(
        load,
        file=_without(load.file, persons),
        path=_without(load.path, persons),
        notes=[_without(note, persons) for note in load.notes],
    )


def finish_erasing(
    workspace: Workspace, store: Store, on_delete: Callable[[Path], None] = lambda _: None
) -> list[Path]:
    """Removes forgotten people from the store, the build files and the private pages.

    It is safe to repeat, so a run that is killed half way is finished by the next. It calls
    `on_delete` with each page that it deletes, and returns the files that would not go.
    """
    tombstones, noted = Tombstones(store), [each.person for each in unfinished_erasures(store)]
    for person in noted:
        if not tombstones.among(pl.Series([person])):
            tombstones.add(person)
    if not len(tombstones):
        return []
    if not tombstones.are_erased:
        # An earlier version that was killed left only the hash, but the rows still give the name.
        held = {x for folder in store.folders() for x in tombstones.among(_persons_in(folder))}
        for person in sorted(held.difference(noted)):
            note_erasure(store, person, cleans_inbox=False)
    # Pages are checked on every run, as one may have come from marts that still held the person.
    deleted, stuck = delete_pages(workspace, lambda shown: bool(tombstones.among(pl.Series(shown))))
    for page in deleted:
        on_delete(page)
    return stuck + ([] if tombstones.are_erased else _erase(workspace, store, tombstones))


def _erase(workspace: Workspace, store: Store, tombstones: Tombstones) -> list[Path]:
    loads = store.loads()
    for folder in store.folders():
        persons = _persons_in(folder)
        if not (forgotten := tombstones.among(persons)):
            continue
        others = persons.filter(~persons.is_in(forgotten))
        own = [load for load in loads if load.home == folder.name]
        store.update(*(redacted(load, tombstones, others) for load in own))
        _redact_rules(store, list(filter(is_telling, forgotten)))
        for path in _held_in(folder):
            _erase_from(path, path.stem, tombstones)
    for path in episode_files(store):
        _erase_from(path, "episodes", tombstones)
    RunLog(store.root).clear_messages()
    clear_source_errors(store.root)
    # Windows will not let an open file go. The next run then tries again.
    shutil.rmtree(workspace.build, ignore_errors=True)
    with suppress(OSError):
        workspace.waiting.unlink(missing_ok=True)
    left = [path for path in (*workspace.build.rglob("*"), workspace.waiting) if path.is_file()]
    if not left:
        tombstones.mark_erased()
    return left


def _erase_from(path: Path, table: str, tombstones: Tombstones) -> None:
    rows = pl.read_parquet(path, glob=False)
    if (kept := tombstones.without_forgotten(table, rows)) is not rows:
        with replacing(path) as draft:
            write_parquet(draft, kept)


def _redact_rules(store: Store, persons: list[str]) -> None:
    """Takes the people out of the stored settings, where a pattern may be a file's whole name."""
    for path in store.root.glob("rules/*.json"):
        rules = read_json(path, None)
        files = rules["settings"].get("files", {})
        if list(clean := {_without(key, persons): each for key, each in files.items()}) != list(
            files
        ):
            write_json(path, rules | {"settings": rules["settings"] | {"files": clean}})
