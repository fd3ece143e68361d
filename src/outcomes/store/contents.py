"""Hashing what a load says of each person, wherever in the file it was said."""

from collections.abc import Callable
from hashlib import blake2b

import numpy as np
import polars as pl

from outcomes.documents import digest
from outcomes.ingest.tables import VISIT
from outcomes.store.loads import Tables

GONE = -1
"""An empty row with this `visit` marks a removed person, for an incremental build to find."""
_PLACES = {"load_id", "visit", "assessment_id", "sheet", "line"}
_LASTING = "blake2:"
"""A fingerprint without this in front was stored by format 2, and is by Polars' own hash."""
_SINCE_FORMAT_3 = {"rejected": ["service", "clinician"], "episodes": ["treatment_start"]}
"""A fingerprint leaves these columns out, since a load stored before them has them blank."""
Hash = Callable[[pl.DataFrame], pl.Series]


def contents_of(tables: Tables, hash_rows: Hash = pl.DataFrame.hash_rows) -> pl.DataFrame:
    """Returns each `person_id` with a number, `content`, that changes if any of their data do.

    The default hash is quick, but differs between versions of Polars. It must not be stored.
    """
    visits = tables["visits"].filter(pl.col("visit") != GONE)
    keys, of_visit = visits.select("load_id", "visit", *VISIT), ["load_id", "visit", "person_id"]
    sittings = tables["assessments"].select("assessment_id", *VISIT, "instrument")
    parts = [
        visits,
        tables["attributes"].join(keys, of_visit),
        tables["episodes"],
        tables["supplied"].join(sittings, ["assessment_id", "person_id"]),
        tables["rejected"],
        *_answered(tables, hash_rows),
    ]
    hashed = [
        rows.select(
            "person_id",
            content=hash_rows(rows.select(sorted(set(rows.columns) - _PLACES))).cast(pl.Int128),
        )
        for rows in parts
    ]
    return pl.concat(hashed).drop_nulls("person_id").group_by("person_id").sum()


def fingerprint_of(tables: Tables) -> str:
    """Returns a hash that may be stored. The blanked rows of forgotten people do not change it."""
    return _LASTING + _fingerprint(tables, _lasting_hash)


def is_lasting(fingerprint: str) -> bool:
    return fingerprint.startswith(_LASTING)


def has_fingerprint(tables: Tables, expected: str) -> bool:
    return expected == (fingerprint_of if is_lasting(expected) else quick_fingerprint)(tables)


def quick_fingerprint(tables: Tables) -> str:
    """Returns a hash that is good for a comparison within one run."""
    return _fingerprint(tables, pl.DataFrame.hash_rows)


def _fingerprint(tables: Tables, hash_rows: Hash) -> str:
    tables = {name: rows.drop(_SINCE_FORMAT_3.get(name, [])) for name, rows in tables.items()}
    nameless = tables["rejected"].filter(pl.col("person_id").is_null())["answers"].drop_nulls()
    return digest([contents_of(tables, hash_rows)["content"].sum(), sorted(nameless)])


def _lasting_hash(rows: pl.DataFrame) -> pl.Series:
    """Hashes each row from the text of its values, which no library's upgrade can change."""
    different = rows.unique()
    texts = (repr(row).encode() for row in different.iter_rows())
    hashes = [int.from_bytes(blake2b(text, digest_size=8).digest()) for text in texts]
    hashed = different.with_columns(hash=pl.Series(hashes, dtype=pl.UInt64))
    return rows.join(hashed, rows.columns, "left", nulls_equal=True, maintain_order="left")["hash"]


def _answered(tables: Tables, hash_rows: Hash) -> list[pl.DataFrame]:
    """Hashes each list of answers, in a way that ignores the order of the columns."""
    layouts = (
        tables["layout"]
        .sort("slot")
        .group_by("load_id", "instrument")
        .agg("item")
        .group_by("instrument", "item")
        .agg("load_id")
    )
    rows, parts = tables["assessments"], []
    for instrument, items, load_ids in layouts.rows():
        own = rows.filter(pl.col("load_id").is_in(load_ids), instrument=instrument)
        content = np.zeros(len(own), np.uint64)
        for column in ("responses", "unread"):
            for slot, item in enumerate(items if own[column].count() else ()):
                cells = own[column].list.get(slot, null_on_oob=True)
                hashes = hash_rows(cells.to_frame().with_columns(item=pl.lit(item)))
                content += np.where(cells.is_not_null().to_numpy(), hashes.to_numpy(), np.uint64(0))
        parts.append(own.select(*VISIT, "instrument").with_columns(answers=content))
    return [rows.drop("responses", "unread"), *parts]
