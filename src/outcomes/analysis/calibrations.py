"""Which calibrations exist, which is in use, and which a build must estimate."""

from functools import partial

import numpy as np
import polars as pl

from outcomes.analysis.catalogue import Instruments, Options
from outcomes.analysis.doubts import (
    anchor_doubt,
    misfit_of,
    needs_calibrating_again,
    pull_of,
    reinterpreted_scales,
)
from outcomes.analysis.estimation import estimate
from outcomes.analysis.history import History
from outcomes.analysis.records import OK, Row, attempt, schema_of, status, table_of
from outcomes.analysis.sample import Sample
from outcomes.analysis.targets import TARGET, Target, target_of
from outcomes.analysis.versions import SCHEMA, Version

PLAN = pl.Schema(
    TARGET
    | schema_of(
        text="source source_digest",
        whole="pinned_version",
        real="prior_sd",
        flag="is_in_settings is_requested",
    )
)
"""`source` and `prior_sd` are those of given parameters. `is_requested` asks for a new version."""
_UNDERSTATES = "theta_understates_change"


def calibration_fits(
    instruments: Instruments,
    options: Options,
    plans: pl.DataFrame,
    given: pl.DataFrame,
    frozen: pl.DataFrame,
    sample: Sample,
) -> pl.DataFrame:
    """Returns every frozen version, any new one, and a row that says why where there is none."""
    history = History(frozen.with_columns(is_current=False, status_code=pl.lit(OK)))
    by_name = {plan["name"]: plan for plan in plans.to_dicts()}
    for name, plan in by_name.items():
        target = target_of(plan, instruments)
        record = earlier = history.current(name, pinned=[plan["pinned_version"]])
        if plan["is_requested"] or (not earlier and _is_wanted(plan, by_name, sample)):
            plan |= {"parameters": given.filter(name=name).to_dicts()}
            tried = _attempt(target, plan, options, sample)
            new = history.add(name, tried, has_succeeded="prior_sd" in tried)
            if new["is_new"]:
                new |= _movement(target, earlier, new, sample)
                new["calibration_id"] = f"{name}:{new['version']}"
            if new["is_new"] or not earlier:
                record = new
        if record:
            record |= target.row() | {"model": record["model"], "is_current": True}
            record["is_active"] = record.get("scoring_key") == target.scoring_key
            if record is earlier and (change := _change_since(record, target, plan)):
                record |= status(change[0], f"{change[1]}. Run: outcomes calibrate {name}")
            record["has_warning_note"] = _has_warning_note(record, target)
    _add_doubts([row for row in history.rows if row["is_active"]], instruments, options, sample)
    return table_of(history.rows, SCHEMA)


def _add_doubts(
    active: list[Row], instruments: Instruments, options: Options, sample: Sample
) -> None:
    versions = [Version.of(target_of(record, instruments), record) for record in active]
    for version in versions:
        version.record["reinterpreted"] = list(reinterpreted_scales(version))
    links = {x: each.target.name for each in versions for x in each.record["reinterpreted"]}
    for version in versions:
        record, name = version.record, version.target.name
        renew, issue, doubt = f"outcomes calibrate {name}", None, anchor_doubt(version)
        code = "anchors_in_doubt" if doubt else None
        with np.errstate(all="ignore"):
            if needs_calibrating_again(version):
                code = issue = "link_needs_calibrating"
                doubt = f"this link may overstate change, and should be calibrated again: {renew}"
            elif misfit := misfit_of(version, sample, options):
                code = issue = "calibration_no_longer_fits"
                doubt = (
                    f"the calibration no longer fits the people it scores: {misfit}. Run: {renew}"
                )
            elif name in links:
                code = "items_change_meaning"
                doubt = f"its items change their meaning over time: see the {links[name]} link"
            elif not doubt and (pull := pull_of(version, sample)):
                code = issue = _UNDERSTATES
                doubt = f"{pull}. Quote raw scores, or set calibration.parameters and run: {renew}"
        record |= {"issue": issue, "theta_doubt": doubt, "doubt_code": code}
        record["latent_doubt"] = None if issue == _UNDERSTATES else doubt
        if code and doubt and record["status_code"] == OK and (issue or name not in links):
            record |= status(code, doubt)


def _has_warning_note(record: Row, target: Target) -> bool:
    """Whether an estimated slope is negative, or most symptoms shift and no anchors are named."""
    slopes = [x for x in record.get("parameters") or [] if x["parameter"] == "slope"]
    tests = [x for x in record.get("tests") or [] if x["attribute"] == "occasion"]
    shifting = {test["item"] for test in tests if test["is_flagged"]}
    return any(not x.get("is_fixed") and (x["estimate"] or 0) < 0 for x in slopes) or (
        4 * len(shifting) > len(target.items) and not target.anchors
    )


def _attempt(target: Target, plan: Row, options: Options, sample: Sample) -> Row:
    n_persons = sample.sittings(target).rows["person_hash"].n_unique()
    (record,) = attempt(partial(estimate, target, plan, options, sample), {"n_persons": n_persons})
    return {"is_current": False, "status_code": OK} | record | {"model": target.model}


def _is_wanted(plan: Row, plans: dict[str, Row], sample: Sample) -> bool:
    """A built-in link waits until both of its instruments are in use."""
    in_use = [scale.partition(".")[0] in sample for scale in plan["scales"]]
    if plan["kind"] == "rasch_analogue":
        return in_use[0] and _is_wanted(plans[plan["name"].rpartition(".")[0]], plans, sample)
    return any(in_use) if plan["is_in_settings"] else all(in_use)


def _change_since(record: Row, target: Target, plan: Row) -> tuple[str, str] | None:
    """Returns a code and a sentence, if the settings have changed since it was estimated."""
    if record["scoring_key"] != target.scoring_key:
        return "key_changed", "the scoring key has changed, so theta is withheld"
    if record["model"] != target.model:
        return "model_changed", f"still in use, although the model is now {target.model}"
    if record["source_digest"] != plan["source_digest"]:
        return (
            "source_changed",
            "still in use, although its parameters or anchors in the settings have changed",
        )
    return None


def _movement(target: Target, earlier: Row | None, new: Row, sample: Sample) -> Row:
    """How the sample's thetas move from the version in use to the new one."""
    if not earlier or earlier["scoring_key"] != target.scoring_key:
        return {}
    sittings = sample.sittings(target)
    thetas = np.array(
        [
            Version.of(target, record).score(sittings.answers, sittings.is_baseline).theta
            for record in (earlier, new)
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
