"""The only state of a workspace: its loads and calibrations, as Parquet files."""

from __future__ import annotations

import json
import lzma
import shutil
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import Any, Literal

import polars as pl

from outcomes.errors import UserError
from outcomes.files import read_json, replacing, sync, write_json, write_parquet
from outcomes.ingest.tables import SCHEMAS
from outcomes.store import format_3

FORMAT = 4
_NO_LOAD = "empty"
_EARLIER = "earlier.json.xz"
"""This file, in the folder of a series, holds the records of its other snapshots."""
_ABSORBS = "absorbs.json"
UNDO = "undo"
Tables = dict[str, pl.DataFrame]


class LoadState(StrEnum):
    IN_USE = "in_use"
    OUTDATED = "outdated"
    """The load is in use. Today's settings would read it differently, but its file is gone."""
    HELD = "held"
    """Today's settings refuse its file, so it is out of the marts for now."""
    REPLACED = "replaced"
    """A later snapshot stands in its place."""
    WITHDRAWN = "withdrawn"

    @property
    def place(self) -> str:
        """Names the store's folder for loads in this state. Only `loads` reaches the marts."""
        return self.value if self in (LoadState.HELD, LoadState.WITHDRAWN) else "loads"


_PLACES = ("loads", "held", "withdrawn")


@dataclass(frozen=True)
class Load:
    load_id: int
    file: str
    path: str
    sha256: str
    loaded_at: str
    n_rows: int
    n_assessments: int
    n_rejected: int
    outlines: list[dict[str, Any]] = field(repr=False)
    plan: str
    """This is a fingerprint of how the file was read."""
    notes: list[str]
    state: LoadState = LoadState.IN_USE
    rules: str | None = None
    """This names the file in `rules/` with the settings that it was read by. Format 1 kept none."""
    first_format: int = 1
    series: str | None = None
    """This is the file pattern or the source that the load is a snapshot of."""
    folder_id: int | None = None
    """The snapshots of a series share the folder of the first."""
    ends_in_newline: bool | None = None
    confirmed_after: int = 0
    """This numbers the last load, stored or refused, before the same snapshot arrived again."""
    when_cleaned: str | None = None
    """If the load's file holds a forgotten person, this is the fingerprint of everyone else."""
    cleaned: list[str] = field(default_factory=list)
    """These are the hashes that the file has had since forgotten people were taken out of it."""

    @property
    def hashes(self) -> list[str]:
        return [self.sha256, *self.cleaned]

    @property
    def home(self) -> str:
        return f"{self.folder_id or self.load_id:06}"

    @property
    def is_withdrawn(self) -> bool:
        return self.state == LoadState.WITHDRAWN

    @property
    def is_replaced(self) -> bool:
        return self.state == LoadState.REPLACED

    @property
    def is_held(self) -> bool:
        return self.state == LoadState.HELD

    @property
    def has_its_rows(self) -> bool:
        return not (self.is_replaced or (self.is_withdrawn and self.folder_id))

    @property
    def is_current(self) -> bool:
        return not (self.is_withdrawn or self.is_replaced)


class Store:
    """Holds the loads. Each change needs the lock, and is one rename or is finished by `open`."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.format = version = read_json(root / "format.json", {"format": 0})["format"]
        if version > FORMAT:
            raise UserError(
                f"{root} has format {version}, and this version reads up to {FORMAT}. "
                "Upgrade outcomes-warehouse."
            )

    def open(self) -> Store:
        """Creates the store if need be, and finishes what a killed run left."""
        shutil.rmtree(self.root / "drafts", ignore_errors=True)
        for ready in sorted(self.root.glob("ready/*")):
            self._move_in(ready)
        for folder in self.folders():
            self._put_in_place(folder)
        if self.format <= 3:
            format_3.migrate(self.root)
        # A pattern that matches no file is an error in DuckDB and Spark alike, so an empty load
        # has every table and column. Writing it again is all that an earlier format's loads need:
        # what they lack is read as empty.
        if self.format < FORMAT or not (self.root / "loads" / _NO_LOAD).exists():
            self._write(_NO_LOAD, no_tables(), [])
            write_json(self.root / "format.json", {"format": FORMAT})
            self.format = FORMAT
        return self

    def loads(self) -> list[Load]:
        """Lists every load in the order of loading, the withdrawn and the replaced too."""
        found: dict[int, Load] = {}
        for folder in self.folders():
            found |= {each.load_id: each for each in (*_read_earlier(folder), _read_head(folder))}
        return [found[number] for number in sorted(found)]

    def current_loads(self) -> list[Load]:
        return [load for load in self.loads() if load.is_current]

    def earlier(self, load: Load) -> list[Load]:
        """Lists the other snapshots of the series that this load is in."""
        return _read_earlier(self.folder(load))

    def folders(self) -> list[Path]:
        return [path.parent for place in _PLACES for path in self.root.glob(f"{place}/*/load.json")]

    def folder(self, load: Load) -> Path:
        homes = [self.root / place / load.home for place in _PLACES]
        return next(filter(Path.exists, homes), homes[0])

    def tables(self, load: Load, part: str = "") -> Tables:
        """Reads a load's tables from its folder, or the displaced rows from its subfolder UNDO."""
        return {name: self.table(load, name, part) for name in no_tables()}

    def table(self, load: Load, name: str, part: str = "") -> pl.DataFrame:
        """Reads one of those tables."""
        empty = no_tables()[name]
        parts = [empty.with_columns(until=pl.lit(None, pl.Int64)) if part else empty]
        if (path := self.folder(load) / part / f"{name}.parquet").exists():
            parts.append(pl.read_parquet(path, glob=False))
        return pl.concat(parts, how="diagonal")

    def scan(self, table: str) -> pl.LazyFrame:
        """Reads one table of all the loads in use, lazily."""
        paths = sorted(self.root.glob(f"loads/*/{table}.parquet"))
        empty = no_tables()[table]
        if not paths:
            return empty.lazy()
        return pl.scan_parquet(paths, glob=False, schema=empty.schema, missing_columns="insert")

    def id_for(self, content: str) -> int:
        """Returns the number that was kept for a file of this hash, or else the next free one."""
        reserved, used = (
            read_json(self.root / "reserved.json", {}),
            [load.load_id for load in self.loads()],
        )
        if content in reserved and reserved[content] not in used:
            return reserved[content]
        return max([0, *used, *reserved.values()]) + 1

    def reserve(self, content: str) -> None:
        path = self.root / "reserved.json"
        write_json(path, read_json(path, {}) | {content: self.id_for(content)})

    def add(self, load: Load, tables: Tables) -> None:
        """Stores a load, in place of any that has the same number."""
        # The snapshots before it were read otherwise, and cannot be put back.
        earlier = [replace(each, outlines=[]) for each in self.earlier(load)]
        self.add_snapshot(load, earlier, as_stored(tables, load.load_id), {})

    def add_snapshot(
        self,
        load: Load,
        earlier: list[Load],
        tables: Tables,
        undo: Tables,
        absorbs: Sequence[Load] = (),
    ) -> None:
        """Writes the folder of a series anew, and deletes those of the loads that it `absorbs`."""
        kept = {f"{UNDO}/{name}": rows for name, rows in undo.items() if len(rows)}
        self._write(load.home, tables | kept, [*earlier, load], [each.home for each in absorbs])

    def update(self, *loads: Load) -> None:
        """Saves changes to the records of these loads. A change of state moves the folder too."""
        changed = {load.load_id: load for load in loads}
        for folder in {self.folder(load) for load in loads}:
            earlier = _read_earlier(folder)
            if changed.keys() & {each.load_id for each in earlier}:
                _write_earlier(folder, [changed.get(each.load_id, each) for each in earlier])
            if head := changed.get(_read_head(folder).load_id):
                write_json(folder / "load.json", asdict(head))
                self._put_in_place(folder)

    def withdraw(self, load: Load) -> None:
        self.update(replace(load, state=LoadState.WITHDRAWN))

    def _put_in_place(self, folder: Path) -> None:
        place = self.root / _read_head(folder).state.place
        if folder.parent != place:
            place.mkdir(exist_ok=True)
            folder.rename(place / folder.name)

    def frozen_files(self, kind: str) -> list[Path]:
        return sorted(self.root.glob(f"{kind}/*.parquet"))

    def frozen(self, kind: str, schema: pl.Schema) -> pl.DataFrame:
        """Reads every frozen version of one kind, such as `calibrations` or `returns`."""
        parts = [pl.read_parquet(path, glob=False) for path in self.frozen_files(kind)]
        return pl.concat([pl.DataFrame(schema=schema), *parts], how="diagonal")

    def freeze(self, kind: str, rows: pl.DataFrame) -> None:
        number = max((int(path.stem) for path in self.frozen_files(kind)), default=0) + 1
        with replacing(self.root / kind / f"{number:06}.parquet") as draft:
            write_parquet(draft, rows)

    def pinned(self) -> dict[str, int]:
        """Returns the active version of each calibration, where that is not its latest."""
        return read_json(self.root / "pinned.json", {})

    def pin(self, name: str, version: int | None) -> None:
        others = {other: number for other, number in self.pinned().items() if other != name}
        write_json(self.root / "pinned.json", others | ({name: version} if version else {}))

    def _write(
        self, name: str, tables: Tables, loads: list[Load], absorbs: Sequence[str] = ()
    ) -> None:
        draft, ready = self.root / "drafts" / name, self.root / "ready" / name
        for folder in (draft, ready.parent, self.root / "loads"):
            folder.mkdir(parents=True, exist_ok=True)
        # A first load is written for speed. A series is rewritten for years, and so for size.
        compression: Literal["zstd", "snappy"] = "zstd" if loads[:-1] else "snappy"
        try:
            for table, rows in tables.items():
                (path := draft / f"{table}.parquet").parent.mkdir(exist_ok=True)
                write_parquet(path, rows, compression=compression, row_group_size=61_440)
                sync(path)
            if loads:
                write_json(draft / "load.json", asdict(loads[-1]))
            if loads[:-1]:
                _write_earlier(draft, loads[:-1])
            if absorbs:
                write_json(draft / _ABSORBS, absorbs)
            draft.rename(ready)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
        self._move_in(ready)

    def _move_in(self, ready: Path) -> None:
        for name in (ready.name, *read_json(ready / _ABSORBS, [])):
            for place in ("loads", "held"):
                shutil.rmtree(self.root / place / name, ignore_errors=True)
        ready.rename(self.root / "loads" / ready.name)


def no_tables() -> Tables:
    return as_stored({name: pl.DataFrame(schema=each) for name, each in SCHEMAS.items()}, 0)


def as_stored(tables: Tables, load_id: int) -> Tables:
    stored = {
        name: rows.with_columns(load_id=pl.lit(load_id, pl.Int64)) for name, rows in tables.items()
    }
    number = pl.col("number") + (load_id << 32)
    return {
        name: rows.with_columns(assessment_id=number).drop("number") if "number" in rows else rows
        for name, rows in stored.items()
    }


def _load_of(record: dict[str, Any], place: str = "loads") -> Load:
    """Makes a Load from its stored record.

    Before format 3, a load's state was told by four flags and by the place of its folder.
    """
    flagged = [state for state in reversed(LoadState) if record.pop(f"is_{state}", False)]
    by_flags = flagged[0] if flagged else LoadState.IN_USE
    then = by_flags if place == "loads" else place
    return Load(**record | {"state": LoadState(record.get("state", then))})


def _read_head(folder: Path) -> Load:
    return _load_of(read_json(folder / "load.json", None), folder.parent.name)


def _read_earlier(folder: Path) -> list[Load]:
    path = folder / _EARLIER
    return list(
        map(_load_of, json.loads(lzma.decompress(path.read_bytes())) if path.exists() else [])
    )


def _write_earlier(folder: Path, loads: list[Load]) -> None:
    with replacing(folder / _EARLIER) as draft:
        draft.write_bytes(lzma.compress(json.dumps(list(map(asdict, loads))).encode(), preset=1))
