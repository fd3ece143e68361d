"""The SD and alpha behind Jacobson and Truax's reliable change, frozen like a calibration."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl

from outcomes.analysis.catalogue import Instruments, Options
from outcomes.analysis.history import History
from outcomes.analysis.records import OK, Row, attempt, schema_of, table_of
from outcomes.analysis.sample import Answered, Sample
from outcomes.analysis.targets import Part
from outcomes.documents import digest
from outcomes.instruments import Instrument, Scale
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.arrays import complete_rows
from outcomes.psychometrics.classical import alpha

FROZEN = schema_of(
    text="name instrument scale scoring_key created_at status",
    whole="version n_persons",
    real="sd alpha se_of_change",
)
SCHEMA = pl.Schema(FROZEN | schema_of(flag="is_active is_new is_stale"))
_WITHOUT_ITEMS = "alpha needs the items. Give the scale `reliable_change`, or `reliability`"


def norm_versions(
    instruments: Instruments,
    options: Options,
    frozen: pl.DataFrame,
    sample: Sample,
    scores: pl.DataFrame,
) -> pl.DataFrame:
    """Returns every version. The latest under a scale's present scoring key is the active one."""
    history, least = History(frozen), max(options.min_persons, 3)
    for instrument in instruments.values():
        if instrument.id not in sample:
            continue
        baseline = sample.of(instrument).where(pl.col("occasion_number") == 1)
        for scale in instrument.scales:
            name, key = f"{instrument.id}.{scale.name}", _scoring_key(instrument, scale)
            applies = partial(_has_key, key)
            (today,) = attempt(partial(_estimate, instrument, scale, baseline, scores, least), {})
            earlier = history.current(name, applies)
            if earlier and name not in options.norms_to_renew:
                earlier |= _misfit(earlier, today)
            else:
                today |= {"instrument": instrument.id, "scale": scale.name}
                if today["status"] == OK:
                    today |= {"scoring_key": key, "created_at": options.started_at}
                history.add(name, today, has_succeeded=today["status"] == OK)
            if active := history.current(name, applies):
                active["is_active"] = True
    return table_of(history.rows, SCHEMA)


def _scoring_key(instrument: Instrument, scale: Scale) -> str:
    """Returns a hash of all that would make a frozen SD or alpha mean something else."""
    parts: list[object] = [instrument.scoring_key(scale), scale.method]
    if scale.reliability or scale.sd:
        parts += [scale.reliability, scale.sd]
    if scale.multiplier != 1 or scale.table:
        parts += [scale.multiplier, scale.table]
    return digest(parts)


def _has_key(key: str, version: Row) -> bool:
    return bool(version["scoring_key"] == key)


def _misfit(frozen: Row, now: Row) -> Row:
    """Whether today's baselines would give much another threshold, or another SD."""
    for column, called, most in (("se_of_change", "threshold", 1.15), ("sd", "SD", 1.33)):
        ratio = now[column] / frozen[column] if now["status"] == OK else 1
        chance = 3 / np.sqrt(2 * (frozen["n_persons"] or np.inf))
        if abs(np.log(ratio)) > max(np.log(most), chance):
            return {
                "is_stale": True,
                "status": f"the norms no longer fit the people it scores: the {called} would "
                f"now be {ratio:.2f} times as large. "
                f"Run: outcomes calibrate {frozen['name']} --norms",
            }
    return {}


def _estimate(
    instrument: Instrument, scale: Scale, baseline: Answered, scores: pl.DataFrame, least: int
) -> Iterator[Row]:
    if scale.method == "criteria":
        raise NotEstimable("a yes or no has no reliable change")
    own = scores.filter(instrument=instrument.id, occasion_number=1).sort("assessment_id")
    if scale.reliability:
        values = own.filter(scale=scale.name)["score"].to_numpy()
        n, variance, error = len(values), values.var(ddof=1) if len(values) > 2 else np.nan, np.nan
    elif scale.adds_items:
        n, variance, error = _variances(Part(instrument, scale), baseline)
    elif scale.members:
        n, variance, error = _mean_of_scales(instrument, scale, baseline, own)
    else:
        raise NotEstimable(_WITHOUT_ITEMS)
    is_given = bool(scale.reliability and scale.sd)
    if n < least and not is_given:
        lacks_answers = not scale.reliability and not len(baseline.with_answers())
        raise NotEstimable(
            _WITHOUT_ITEMS
            if lacks_answers and len(own)
            else f"too few complete baselines: {n}, and calibration.min_persons is {least}"
        )
    share = 1 - scale.reliability if scale.reliability else error / variance
    variance = scale.sd**2 if scale.sd else variance
    if not (0 < share < 1 and variance > 0):
        raise NotEstimable("alpha is not between 0 and 1")
    yield {
        "n_persons": None if is_given else n,
        "sd": np.sqrt(variance),
        "alpha": 1 - share,
        "se_of_change": np.sqrt(2 * share * variance),
        "status": OK,
    }


def _mean_of_scales(
    instrument: Instrument, scale: Scale, baseline: Answered, scores: pl.DataFrame
) -> tuple[int, float, float]:
    """A mean of k scales carries the sum of their error variances over k squared."""
    errors = {
        name: _variances(Part(instrument, instrument.scale(name)), baseline)[2]
        for name in scale.members
    }
    error_of_part = pl.col("scale").replace_strict(errors, default=None, return_dtype=pl.Float64)
    each = scores.group_by("assessment_id", maintain_order=True).agg(
        score=pl.col("score").filter(pl.col("scale") == scale.name).first(),
        error=error_of_part.mean() / error_of_part.count(),
    )
    values = each.drop_nulls().select("score", "error").to_numpy()
    if len(values) < 3:
        return len(values), np.nan, np.nan
    return len(values), values[:, 0].var(ddof=1), values[:, 1].mean()


def _variances(part: Part, baseline: Answered) -> tuple[int, float, float]:
    """The number of complete cases, their scores' variance, and the part of it that is error."""
    points = complete_rows(baseline.points(part))
    if len(points) < 3:
        return len(points), np.nan, np.nan
    variance = part.scores_at(points.sum(axis=1)).var(ddof=1)
    return len(points), variance, variance * (1 - alpha(points).value)
