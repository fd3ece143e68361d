"""Storing the calibrations, norms and models of progress that a build has just estimated."""

import polars as pl

from outcomes.analysis import norms, progress, versions
from outcomes.build.inputs import Request
from outcomes.errors import UserError
from outcomes.store.calibrations import freeze_versions
from outcomes.store.loads import Store

ESTIMATING_MODELS = ("calibration_fits", "norm_versions", "progress_versions")
"""Each of these models lists the frozen versions of one kind, and any that is new."""


def freeze_new_versions(store: Store, tables: list[pl.DataFrame], request: Request) -> bool:
    """Stores each new version in the tables of ESTIMATING_MODELS, and returns if there was any.

    This comes before publishing, so that no score is ever reported from parameters that could be
    lost.
    """
    _check_request_was_met(tables, request)
    new_calibrations, new_norms, new_models = (table.filter("is_new") for table in tables)
    if len(new_calibrations):
        freeze_versions(store, new_calibrations.select(*versions.FROZEN).cast(versions.FROZEN))
    for kind, schema, new in (
        ("norms", norms.FROZEN, new_norms),
        ("progress", progress.FROZEN, new_models),
    ):
        if len(new):
            store.freeze(kind, new.select(*schema).cast(schema))
    # A version that was asked for replaces one that the user had pinned.
    for name in set(request.calibrations) & set(new_calibrations["name"]):
        store.pin(name, None)
    for name in set(request.progress) & set(new_models["name"]):
        store.pin(progress.PIN + name, None)
    return bool(len(new_calibrations) or len(new_norms) or len(new_models))


def _check_request_was_met(tables: list[pl.DataFrame], request: Request) -> None:
    """Raises if nothing new could be estimated for a name that the user asked for."""
    asked = (request.calibrations, request.norms, request.progress)
    for name in {name for names in asked for name in names}:
        tried = [
            table.filter(name=name)
            for table, names in zip(tables, asked, strict=True)
            if name in names
        ]
        if not any(table["is_new"].any() for table in tried):
            reasons = tried[0].filter(pl.col("version").is_null())["status"]
            reason = next(iter(reasons), "nobody answered")
            raise UserError(f"{name} cannot be estimated: {reason}.")
