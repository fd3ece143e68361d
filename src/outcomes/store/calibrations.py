"""Frozen calibrations. A file holds a row for each version, and one for each of its parameters."""

from typing import Any

import polars as pl

from outcomes.store.loads import Store

_PARTS = {"parameters": "parameter", "tests": "dif", "errors": "error"}
"""This maps each list in a version to the value of `result` that marks its rows in a file."""
_SHOWN = ("name", "version", "calibration_id", "model", "source", "n_persons", "created_at")


def frozen_versions(store: Store) -> list[dict[str, Any]]:
    """Returns every frozen version, each with its `parameters`, `tests` and `errors`."""
    rows = store.frozen("calibrations", pl.Schema({"result": pl.String})).to_dicts()
    versions = {
        row["calibration_id"]: row | {name: [] for name in _PARTS}
        for row in rows
        if row["result"] == "calibration"
    }
    for name, result in _PARTS.items():
        for row in rows:
            if row["result"] == result:
                versions[row["calibration_id"]][name].append(row)
    return list(versions.values())


def freeze_versions(store: Store, versions: pl.DataFrame) -> None:
    tables = [versions.drop(*_PARTS).with_columns(result=pl.lit("calibration"))]
    for name, result in _PARTS.items():
        rows = versions.filter(pl.col(name).list.len() > 0)
        rows = rows.select("calibration_id", "name", "version", name).explode(name).unnest(name)
        tables.append(rows.with_columns(result=pl.lit(result)))
    store.freeze("calibrations", pl.concat(tables, how="diagonal"))


def calibrations(store: Store) -> list[dict[str, Any]]:
    """Describes every frozen version in brief."""
    rows = frozen_versions(store)
    active = {row["name"]: row["version"] for row in rows} | store.pinned()
    return [
        {name: row[name] for name in _SHOWN} | {"is_active": row["version"] == active[row["name"]]}
        for row in sorted(rows, key=lambda row: (row["name"], row["version"]))
    ]
