"""Which calibrations exist, which is in use, and which a build must estimate."""

from functools import partial

import numpy as np
import polars as pl

from outcomes.analysis.context import Context
from outcomes.analysis.estimation import estimate, source_digest
from outcomes.analysis.records import Row, attempt, table_of
from outcomes.analysis.sample import Sample
from outcomes.analysis.targets import Target
from outcomes.analysis.versions import SCHEMA, Version


def calibration_versions(
    context: Context, frozen: pl.DataFrame, sampled: pl.DataFrame
) -> pl.DataFrame:
    """Every frozen version, any new one, and a row that says why where there can be none."""
    sample = Sample(sampled)
    by_name = {
        key[0]: part.to_dicts() for key, part in frozen.partition_by("name", as_dict=True).items()
    }
    rows = []
    for name, target in context.targets.items():
        rows += _versions_of(target, by_name.pop(name, []), context, sample)
    retired = {"is_active": False, "is_current": False, "is_new": False}
    rows += [row | retired for versions in by_name.values() for row in versions]
    return table_of(rows, SCHEMA)


def _versions_of(target: Target, frozen: list[Row], context: Context, sample: Sample) -> list[Row]:
    latest = max((row["version"] for row in frozen), default=0)
    chosen = context.pinned.get(target.name, latest)
    rows = [row | {"is_new": False} for row in frozen]
    if target.name in context.recalibrate or (not frozen and _is_wanted(target, context, sample)):
        names = {"name": target.name, "model": target.model, "result": "calibration"}
        n_persons = sample.sittings(target).rows["person_hash"].n_unique()
        new = attempt(partial(estimate, target, context, sample), names | {"n_persons": n_persons})
        if "prior_sd" in new[0]:
            earlier = [row for row in frozen if row["version"] == chosen]
            new[0] |= _movement(target, earlier, new, sample)
            chosen = latest + 1
            version = {"calibration_id": f"{target.name}:{chosen}", "version": chosen}
            new = [row | version | {"name": target.name, "is_new": True} for row in new]
        rows += new

    record = next(
        (r for r in rows if r["result"] == "calibration" and r.get("version") == chosen), None
    )
    is_usable = record is not None and record["scoring_key"] == target.scoring_key
    if record and not record["is_new"] and (change := _change_since(record, target, context)):
        record["status"] = f"{change}. Run: outcomes calibrate {target.name}"
    for row in rows:
        row["is_current"] = row.get("version", 0) == chosen
        row["is_active"] = row["is_current"] and is_usable
    return rows


def _is_wanted(target: Target, context: Context, sample: Sample) -> bool:
    """A built-in link waits until both of its instruments are in use."""
    if target.kind == "rasch_analogue":
        link = context.targets[target.name.rpartition(".")[0]]
        return _is_wanted(link, context, sample) and target.parts[0].instrument.id in sample
    in_use = [part.instrument.id in sample for part in target.parts]
    is_asked_for = target.name in context.fixed or target.name in context.settings.links
    return any(in_use) if is_asked_for else all(in_use)


def _change_since(record: Row, target: Target, context: Context) -> str | None:
    if record["scoring_key"] != target.scoring_key:
        return "the scoring key has changed, so theta is withheld"
    if record["model"] != target.model:
        return f"still in use, although the model is now {target.model}"
    if record["source_digest"] != source_digest(target, context):
        return "still in use, although its parameters or anchors in the settings have changed"
    return None


def _movement(target: Target, earlier: list[Row], new: list[Row], sample: Sample) -> Row:
    """How the sample's thetas move from the version in use to the new one."""
    sittings = sample.sittings(target)
    if not earlier or not len(sittings):
        return {}
    record = next(row for row in earlier if row["result"] == "calibration")
    if record["scoring_key"] != target.scoring_key:
        return {}
    thetas = np.array(
        [
            Version.from_rows(target, rows).score(sittings.answers, sittings.is_baseline).theta
            for rows in (earlier, new)
        ]
    )
    thetas = thetas[:, np.isfinite(thetas).all(axis=0)]
    if thetas.shape[1] < 2 or not thetas.std(axis=1).all():
        return {}
    return {
        "theta_shift_mean": (thetas[1] - thetas[0]).mean(),
        "theta_shift_max": np.abs(thetas[1] - thetas[0]).max(),
        "theta_correlation": np.corrcoef(thetas)[0, 1],
    }
