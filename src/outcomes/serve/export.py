"""Copies of the marts for BI tools."""

import codecs
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from outcomes.errors import UserError, counted
from outcomes.files import replacing
from outcomes.serve.ownership import NOT_FOR_SHARING, Ownership
from outcomes.serve.query import BATCH_ROWS, Mart, connect, mart_named, marts_of
from outcomes.serve.sharing import Sharing
from outcomes.serve.spreadsheets import write_csv, write_workbook
from outcomes.settings.schema import Export
from outcomes.store.exports import private_exports, record_exported_files, record_private_export
from outcomes.workspace import Workspace

__all__ = ["export", "private_exports", "record_private_export"]


@dataclass(frozen=True)
class Written:
    place: str
    message: str
    is_whole: bool
    """This is true if no private mart from an earlier export is left there."""


def export(workspace: Workspace, wanted: Export, base: Path) -> str:
    """Exports the marts, and says what was written. A relative path starts from `base`."""
    return write_export(workspace, wanted, base).message


def write_export(workspace: Workspace, wanted: Export, base: Path) -> Written:
    with connect(workspace) as connection, workspace.private():
        marts = marts_of(connection)
        sharing = Sharing(connection, marts, wanted)
        unsafe = {name: why for name, mart in marts.items() if (why := sharing.why_not(mart))}
        chosen = [mart_named(marts, name) for name in wanted.marts] or [
            mart for mart in marts.values() if mart.name not in unsafe
        ]
        if refused := [mart.name for mart in chosen if mart.name in unsafe]:
            raise UserError(f"{refused[0]} {unsafe[refused[0]]}.")

        def batches(name: str) -> pa.RecordBatchReader:
            return connection.sql(sharing.select(marts[name])).to_arrow_reader(BATCH_ROWS)

        notes: list[str] = []
        if unsafe and not wanted.public and not wanted.marts:
            notes.append(f"left out: {', '.join(unsafe)}")
        if wanted.format == "postgres":
            from outcomes.serve.postgres import key_of, place_of, replace_marts

            left: list[str] = []
            was_used = place_of(wanted) in private_exports(workspace)
            keys = {mart.name: key_of(connection, mart, sharing.select(mart)) for mart in chosen}
            typed = list(map(sharing.as_exported, chosen))
            place = replace_marts(wanted, typed, batches, list(unsafe), was_used, notes, left, keys)
            if not all(mart.is_public for mart in chosen):
                record_private_export(workspace, place)
            is_whole = not left
        else:
            ownership = Ownership(workspace, marts)
            target, files = _files_for(workspace, wanted, base, chosen)
            if wanted.public and target not in files and (found := ownership.private_in(target)):
                raise UserError(
                    f"{found[0]} is not safe to publish. Remove it, or use another folder."
                )
            if wanted.is_for_sharing and target not in files:
                for path in (each for each in ownership.private_in(target) if each not in files):
                    raise UserError(f"{path} {NOT_FOR_SHARING}. Remove it, or use another folder.")
            for path in files:
                ownership.check_is_ours(path)
            # This is recorded before writing, so that an export that is cut short is on record too.
            if not all(mart.is_public for mart in chosen):
                record_private_export(workspace, str(target))
            written = {}
            try:
                for path, own in files.items():
                    notes += _write(wanted.format, own, batches, path)
                    written[path] = all(mart.is_public for mart in own)
            finally:
                record_exported_files(workspace, written)
            place, is_whole = str(target), not set(ownership.private_in(target)) - set(files)
    said = f"Exported {counted(len(chosen), 'mart')} to {place}"
    return Written(place, "\n  note: ".join([said, *dict.fromkeys(notes)]), is_whole)


def _files_for(
    workspace: Workspace, wanted: Export, base: Path, chosen: list[Mart]
) -> tuple[Path, dict[Path, list[Mart]]]:
    """Returns the file or folder to export to, and the marts that go into each file."""
    path = _checked(workspace, base / wanted.to).resolve()
    if wanted.format == "excel":
        path = path if path.suffix == ".xlsx" else path / "outcomes.xlsx"
        return path, {path: chosen}
    if not wanted.to.endswith(f".{wanted.format}"):
        return path, {path / f"{mart.name}.{wanted.format}": [mart] for mart in chosen}
    if len(chosen) != 1:
        raise UserError(f"{wanted.to} can hold one mart. Name it with --mart, or give a folder.")
    return path, {path: chosen}


def _checked(workspace: Workspace, path: Path) -> Path:
    if any(
        path.resolve().is_relative_to(own)
        for own in (workspace.inbox, workspace.store, workspace.build)
    ):
        raise UserError(
            f"{path}: inbox/, store/ and build/ are not for exports. Use another folder."
        )
    return path


def _write(
    kind: str, marts: list[Mart], batches: Callable[[str], pa.RecordBatchReader], path: Path
) -> list[str]:
    """Writes the marts to one file, and returns notes on anything that was changed to fit."""
    with replacing(path) as draft:
        if kind == "excel":
            return write_workbook(((mart.name, batches(mart.name)) for mart in marts), draft)
        (_write_csv if kind == "csv" else _write_parquet)(batches(marts[0].name), draft)
    return []


def _write_csv(batches: pa.RecordBatchReader, path: Path) -> None:
    with path.open("wb") as file:
        # Without a byte order mark, Excel reads UTF-8 as Windows-1252.
        file.write(codecs.BOM_UTF8)
        write_csv(batches, file)


def _write_parquet(batches: pa.RecordBatchReader, path: Path) -> None:
    with pq.ParquetWriter(path, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)
