"""Copies a source's rows into a Parquet file of text, which is then read like any other file."""

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from urllib.parse import quote, quote_plus

import pyarrow as pa
import pyarrow.parquet as pq

from outcomes.errors import UserError
from outcomes.ingest import limits
from outcomes.settings.schema import Source

RETRY_SECONDS = (1.0, 2.0)
Batches = Iterator[tuple[list[str], Sequence[Sequence[object]]]]
"""Each batch holds the column names and some rows. A source yields at least one batch."""


def pull(name: str, source: Source, root: Path, path: Path, had_rows: bool) -> None:
    """Copies a source's rows to `path`.

    It tries again if the source is down, is slow, or is empty although it `had_rows` before. If it
    gives up, it raises a UserError from which the password or token has been removed.
    """
    variable = source.password_env or source.token_env
    secret = os.environ.get(variable, "") if variable else ""
    if variable and not secret:
        raise UserError(f"{name}: the environment has no {variable}. Set it for this command.")
    if source.redcap:
        from outcomes.ingest.sources.redcap import batches
    else:
        from outcomes.ingest.sources.database import batches

    waits = list(RETRY_SECONDS)
    while True:
        attempt = _Attempt(name, path.with_suffix(f".{len(waits)}"))
        attempt.run(lambda: batches(source, secret, root), source.timeout_seconds)
        if attempt.fault is None and (attempt.n_rows or not (had_rows and waits)):
            attempt.path.replace(path)
            return
        if attempt.fault is not None and (isinstance(attempt.fault, UserError) or not waits):
            raise UserError(f"{name}: {_failure_message(attempt.fault, secret)}") from None
        time.sleep(waits.pop(0))
        if isinstance(attempt.fault, TimeoutError):
            waits.clear()


@dataclass
class _Attempt:
    """Makes one attempt to copy a source.

    It runs in a thread of its own, since no driver's timeout covers every way that a server can
    hang.
    """

    name: str
    path: Path
    n_rows: int = 0
    fault: BaseException | None = None
    last_batch_at: float = field(default_factory=time.monotonic)

    def run(self, batches: Callable[[], Batches], timeout_seconds: float) -> None:
        thread = threading.Thread(target=self._copy, args=(batches,), daemon=True)
        thread.start()
        while (
            thread.is_alive()
            and (seconds_left := self.last_batch_at + timeout_seconds - time.monotonic()) > 0
        ):
            thread.join(seconds_left)
        if thread.is_alive():
            self.fault = TimeoutError(
                f"nothing came for {timeout_seconds:g} seconds (timeout_seconds)"
            )

    def _copy(self, batches: Callable[[], Batches]) -> None:
        writer = None
        try:
            for names, rows in batches():
                if self.fault:
                    return
                self.n_rows, self.last_batch_at = self.n_rows + len(rows), time.monotonic()
                limits.check(self.n_rows * len(names), limits.MOST_CELLS, "cells", self.name)
                if repeated_names := [name for name in names if names.count(name) > 1]:
                    raise UserError(
                        f"two columns are called '{repeated_names[0]}'. Rename one in the query."
                    )
                cells = zip(*rows, strict=True) if rows else [()] * len(names)
                table = pa.table(
                    [pa.array(map(_as_text, column), pa.string()) for column in cells], names
                )
                writer = writer or pq.ParquetWriter(self.path, table.schema)
                writer.write_table(table)
        except Exception as error:
            self.fault = self.fault or error
        finally:
            if writer:
                writer.close()


def _as_text(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float | Decimal):
        if value != value:
            return None
        return f"{value:.0f}" if abs(float(value)) < 1e30 and value == int(value) else str(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        raw = bytes(value)
        # MySQL returns a BIT column as one byte, which is read as its number.
        is_text = raw.isascii() and raw.decode().isprintable()
        return raw.decode() if is_text else str(raw[0]) if len(raw) == 1 else raw.hex()
    return str(value)


def _failure_message(fault: BaseException, secret: str) -> str:
    """Returns the message to show for a failure, with every spelling of the secret removed."""
    text = str(getattr(fault, "orig", None) or fault)
    if secret:
        for spelling in (secret, quote(secret), quote_plus(secret), repr(secret)[1:-1]):
            text = text.replace(spelling, "(secret)")
    text = " ".join(text.split())[:400].rstrip(".")
    if isinstance(fault, UserError):
        return f"{text}."
    return f"it could not be read: {text}. Check the server, and this source in outcomes.yml."
