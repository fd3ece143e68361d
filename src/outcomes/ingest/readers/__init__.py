"""Chooses the reader for a file's format by the file's first bytes, and never by its name."""

import gzip
import shutil
import tempfile
import zlib
from pathlib import Path

from outcomes.errors import UserError
from outcomes.ingest import limits
from outcomes.ingest.plan import Planner
from outcomes.ingest.readers import columnar, delimited, excel, fhir, text
from outcomes.ingest.sheet import Sheet

_OLD_STATA = tuple(bytes([version, order, 1, 0]) for version in range(104, 116) for order in (1, 2))
_PACKAGES = {
    "SPSS": (b"$FL2", b"$FL3"),
    "Stata": (b"<stata_dta>", *_OLD_STATA),
    "SAS": (bytes(12) + b"\xc2\xea\x81\x60",),
    "SAS transport": (b"HEADER RECORD*******LIB",),
}


def read_sheets(path: Path, planner: Planner) -> list[Sheet]:
    with path.open("rb") as file:
        is_gzip = file.read(2) == b"\x1f\x8b"
    if not is_gzip:
        return _read_unpacked(path, planner)
    with tempfile.TemporaryDirectory() as folder:
        unpacked = Path(folder, "unpacked")
        _gunzip(path, unpacked, planner.file)
        return _read_unpacked(unpacked, planner)


def _gunzip(path: Path, target: Path, file: str) -> None:
    """Unpacks a gzip file. It is measured first, so that one over the limit never reaches disk."""
    try:
        with gzip.open(path) as packed:
            size = 0
            while block := packed.read(1 << 24):
                size += len(block)
                limits.check(size, limits.MOST_BYTES, "bytes once unpacked", file)
        with gzip.open(path) as packed, target.open("wb") as unpacked:
            shutil.copyfileobj(packed, unpacked)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise UserError(f"{file}: the gzip file is damaged or cut short. Copy it again.") from None


def _read_unpacked(path: Path, planner: Planner) -> list[Sheet]:
    limits.check(path.stat().st_size, limits.MOST_BYTES, "bytes", planner.file)
    with path.open("rb") as file:
        start = file.read(32)
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return excel.read(path, planner)
    if start.startswith(b"PAR1\x15"):
        return [columnar.read_parquet(path, planner.file)]
    for kind, marks in _PACKAGES.items():
        if start.startswith(marks):
            return [columnar.read_labelled(path, planner.file, kind)]
    encoding = text.encoding_of(path, planner.reading.encoding, planner.file)
    with path.open(encoding=encoding, errors="replace") as file:
        opening = file.read(4096).lstrip("\ufeff \t\r\n")
    if opening.startswith("{") or opening.replace(" ", "").replace("\n", "").startswith("[{"):
        return fhir.read(path, encoding, planner)
    return [delimited.read(path, encoding, planner)]
