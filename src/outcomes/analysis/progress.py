"""Models of expected progress, frozen like a calibration, each with its cross-validated record."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np
import polars as pl

from outcomes.analysis.catalogue import Instruments, Options
from outcomes.analysis.engine import collect
from outcomes.analysis.history import History
from outcomes.analysis.records import OK, Row, attempt, schema_of, table_of
from outcomes.documents import digest
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.arrays import Flags, Floats
from outcomes.psychometrics.progress import (
    LEAST_ON_EACH_SIDE,
    TERMS,
    Paths,
    calibration_slope,
    cross_validate,
    fit_progress,
)
from outcomes.psychometrics.roc import roc

_PARAMETER = schema_of(text="target feature", whole="power", real="estimate")
_RECORD = schema_of(
    text="status",
    whole="session n_scores n_in_range n_flagged n_cases n_recovered n_flagged_cases "
    "n_flagged_recovered",
    real="auc auc_low auc_high mean_p_recovery calibration_slope",
)
FROZEN = pl.Schema(
    schema_of(
        text="name instrument scale scoring_key created_at status",
        whole="version n_episodes last_session",
        flag="is_placed_by_date",
        texts="occasions",
    )
    | {"parameters": pl.List(pl.Struct(_PARAMETER)), "record": pl.List(pl.Struct(_RECORD))}
)
SCHEMA = pl.Schema(FROZEN | schema_of(flag="is_active is_new"))
PIN = "progress:"
"""Before a model's name, among the store's pinned versions."""
MOST_SESSIONS = 40
"""As in progress.sql and int_progress_weights.sql."""
_LEAST_AT_A_SESSION = 20


def progress_versions(
    instruments: Instruments,
    options: Options,
    frozen: pl.DataFrame,
    measures: pl.DataFrame,
    sample: Any,
) -> pl.DataFrame:
    """`measures` has each scale in use, by date or by label.

    `sample` is `int_progress_sample`, which is read only if a model has to be estimated.
    """
    keys = ["instrument", "scale", "is_placed_by_date"]
    history = History(frozen)
    collected = cache(lambda: sample if isinstance(sample, pl.DataFrame) else collect(sample))
    for measure in measures.sort(keys).to_dicts():
        instrument, by_date = instruments[measure["instrument"]], measure["is_placed_by_date"]
        scale = instrument.scale(measure["scale"])
        name = f"{instrument.id}.{scale.name}"
        # What would make the sessions of an old model mean something else.
        key = digest(
            [
                *(instrument.scoring_key(scale), instrument.score_range(scale), scale.cutoff),
                *(scale.cutoffs, scale.table),
                *(measure["higher_is"], by_date, by_date and options.gap_days),
            ]
        )
        applies = partial(_still_applies, key, options.occasions)
        if not history.current(name, applies) or name in options.progress_to_renew:
            own = collected().filter(**{key: measure[key] for key in keys})
            (new,) = attempt(partial(_estimate, own, by_date, options), {})
            if "parameters" in new:
                new |= {"scoring_key": key, "created_at": options.started_at}
            history.add(name, new | measure, has_succeeded="parameters" in new)
        pins = (pin.rpartition(":") for pin in options.progress_pinned)
        pinned = [int(version) for pinned_name, _, version in pins if pinned_name == name]
        if active := history.current(name, applies, pinned):
            active["is_active"] = True
    return table_of(history.rows, SCHEMA)


def _still_applies(key: str, occasions: list[str], version: Row) -> bool:
    """Returns whether a version's scale and sessions mean what they did when it was estimated."""
    learned_from = version["occasions"]
    return bool(version["scoring_key"] == key and learned_from == occasions[: len(learned_from)])


def _estimate(sample: pl.DataFrame, by_date: bool, options: Options) -> Iterator[Row]:
    n_recent = sample.filter("is_too_recent")["episode_id"].n_unique()
    sample = sample.filter(~pl.col("is_too_recent"))
    n_episodes, least = sample["episode_id"].n_unique(), options.min_persons
    if n_episodes < least:
        recent = f". Another {n_recent} began too lately for longer courses to be over too"
        raise NotEstimable(
            f"too few finished episodes: {n_episodes}, and calibration.min_persons is {least}"
            + (recent if n_recent else "")
        )
    followed = sample.filter(pl.col("step") > 1)
    n_followed, least = followed["person_number"].n_unique(), max(least // 2, _LEAST_AT_A_SESSION)
    if n_followed < least:
        raise NotEstimable(
            f"too few people with a second score: {n_followed}, and it needs {least}"
        )
    # A session is modelled if enough people reached it. A wave must itself have enough.
    seen = np.bincount(followed["step"].to_numpy())[: MOST_SESSIONS + 1]
    reached = np.flatnonzero(seen >= _LEAST_AT_A_SESSION)
    last_session = int(reached.max(initial=2))
    sample = sample.sort("person_number", "episode_id", "step").with_columns(
        was_case=pl.col("is_case").first().over("episode_id"),
        ends_well=pl.when(pl.col("step") < pl.col("step").max())
        .then(~pl.col("is_case").last())
        .over("episode_id")
        .cast(pl.Float64),
    )
    sample = sample if by_date else sample.filter(pl.col("step") <= last_session)
    paths = Paths(
        sample["person_number"].to_numpy(),
        sample["step"].to_numpy(),
        sample["severity"].to_numpy(),
        {name[2:]: sample[name].to_numpy() for name in sample.columns if name.startswith("x_")},
        sample["ends_well"].to_numpy(),
        last_session,
    )
    weights = fit_progress(paths)
    no_chance = (
        "the scale has no cutoff"
        if sample["is_case"].null_count()
        else f"it needs {LEAST_ON_EACH_SIDE} people who ended on each side of the cutoff"
    )
    was_case = sample["was_case"].fill_null(False).to_numpy()
    yield {
        "n_episodes": n_episodes,
        "last_session": last_session,
        "occasions": [] if by_date else options.occasions[:last_session],
        "status": OK if "recovery" in weights else f"no chance of recovery is given: {no_chance}",
        "parameters": [
            {"target": target, "feature": feature, "power": power, "estimate": estimate}
            for target, values in weights.items()
            for (feature, power), estimate in zip(TERMS[target], values, strict=True)
        ],
        "record": list(_record(paths, cross_validate(paths, weights), was_case)),
    }


def _record(paths: Paths, unseen: Floats, was_case: Flags) -> Iterator[Row]:
    """How the model did on people it had not seen: over all later sessions, then at each."""
    better, worse, chance = unseen
    is_later = paths.step > 1
    is_flagged = is_later & (paths.severity > worse + 1e-9)
    is_inside = is_later & ~is_flagged & (paths.severity >= better - 1e-9)
    goes_on = was_case & np.isfinite(paths.ends_well)
    for session in (None, *range(1, paths.last_session + 1)):
        rows = is_later if session is None else paths.step == session
        cases, recovered = rows & goes_on, rows & goes_on & (paths.ends_well == 1)
        row: Row = {
            "session": session,
            "n_scores": rows.sum(),
            "n_in_range": (rows & is_inside).sum() if session != 1 else None,
            "n_flagged": (rows & is_flagged).sum() if session != 1 else None,
            "n_cases": cases.sum(),
            "n_recovered": recovered.sum(),
            "n_flagged_cases": (cases & is_flagged).sum(),
            "n_flagged_recovered": (recovered & is_flagged).sum(),
        }
        known = cases & np.isfinite(chance)
        judge = partial(_judged, chance[known], paths.ends_well[known], session is None)
        if rows.any():
            yield row | attempt(judge, {})[0]


def _judged(chance: Floats, ends_well: Floats, has_repeats: bool) -> Iterator[Row]:
    if min(ends_well.sum(), len(ends_well) - ends_well.sum()) < 5:
        raise NotEstimable("no AUC: it needs 5 cases who went on to recover, and 5 who did not")
    area = roc(chance, ends_well == 1).auc
    yield {
        "auc": area.value,
        # Over all sessions a person counts many times, and an interval would be too narrow.
        **({} if has_repeats else {"auc_low": area.low, "auc_high": area.high}),
        "mean_p_recovery": chance.mean(),
        "calibration_slope": calibration_slope(chance, ends_well),
        "status": OK,
    }
