"""Which files are ours to replace, and which must not lie beside a public export."""

import codecs
import re
from collections.abc import Collection, Mapping
from pathlib import Path

import fastexcel
import pyarrow as pa
import pyarrow.parquet as pq

from outcomes.errors import UserError
from outcomes.files import size_and_time
from outcomes.instruments.definition import name_key
from outcomes.serve.query import Mart
from outcomes.store.exports import exported_files, private_exports
from outcomes.store.pages import is_private_page, private_pages
from outcomes.workspace import Workspace

NOT_FOR_SHARING = "is not part of this export, and may hold other services or real identifiers"
_SUFFIXES = (".csv", ".tsv", ".parquet", ".xlsx")


def has_columns_of(mart: Mart, columns: Collection[str]) -> bool:
    """Says whether these could be the mart's columns in this version or an earlier one.

    Columns are only ever added, so all must be the mart's, and they must be two thirds of it.
    """
    own = set(mart.column_names)
    return set(columns) <= own and 3 * len(columns) >= 2 * len(own)


class Ownership:
    def __init__(self, workspace: Workspace, marts: Mapping[str, Mart]) -> None:
        self.marts, self.recorded = marts, exported_files(workspace)
        self.private, self.pages = private_exports(workspace), private_pages(workspace)

    def check_is_ours(self, path: Path) -> None:
        """Raises UserError if the file exists and is not from an export of ours.

        If there is no record of it, as after a move or an upgrade, it is judged by its columns.
        """
        if not path.exists() or self._record(path):
            return
        tables, marts = _columns_in(path), self.marts.values()
        is_marked = path.suffix != ".csv" or _start_of(path).startswith(codecs.BOM_UTF8)
        is_ours = (
            is_marked
            and tables
            and all(any(has_columns_of(mart, each) for mart in marts) for each in tables)
        )
        if not is_ours:
            raise UserError(
                f"{path} is not from an export of ours, so nothing was written. Move it, or "
                "export to another place."
            )

    def private_in(self, folder: Path) -> list[Path]:
        """Lists the files in or under the folder that are not safe to publish, or may not be."""

        def is_private(path: Path) -> bool:
            if record := self._record(path):
                return not record["is_public"]
            if path in self.pages or path.suffix == ".duckdb":
                return True
            if path.suffix in (".html", ".htm", ".pdf"):
                return is_private_page(path)
            if mart := self.marts.get(path.name.partition(".")[0]):
                return not mart.is_public
            if path.suffix not in _SUFFIXES:
                return False
            was_private = {str(path.parent), str(path)} & set(self.private)
            names = (name_key(name) for columns in _columns_in(path) for name in columns)
            return bool(was_private) or name_key("person_id") in names

        return sorted(filter(is_private, filter(Path.is_file, folder.rglob("*"))))

    def _record(self, path: Path) -> dict[str, object] | None:
        record = self.recorded.get(str(path))
        return record if record and record["stamp"] == size_and_time(path) else None


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.readline(1 << 16)


def _columns_in(path: Path) -> list[list[str]]:
    """Returns the column names of each table in the file, or nothing if it cannot be read."""
    try:
        if path.suffix == ".parquet":
            with path.open("rb") as file:
                return [pq.read_schema(file).names]
        if path.suffix == ".xlsx":
            book = fastexcel.read_excel(path)
            sheets = (book.load_sheet(name, n_rows=0, dtypes="string") for name in book.sheet_names)
            return [[column.name for column in each.available_columns()] for each in sheets]
        header = _start_of(path).decode("utf-8-sig", "replace")
        return [[name.strip('"\r\n') for name in re.split("[,;\t|]", header)]]
    except (OSError, ValueError, fastexcel.FastExcelError, pa.ArrowException):
        return []
