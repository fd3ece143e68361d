"""Mixed models of change from SQL's sums: pooled, over services, and for each service."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from outcomes.analysis.allowance import Errors, with_calibration_error
from outcomes.analysis.arms import (
    MOST_ARMS,
    OVERALL,
    POOLED,
    SERVICE,
    Arms,
    boundary_note,
    ordered_arms,
    ordered_services,
    places_of,
    status_of_effect,
)
from outcomes.analysis.catalogue import Options
from outcomes.analysis.clinicians import with_clinicians
from outcomes.analysis.records import NOT_ESTIMABLE, Row, estimated, schema_of, table_of
from outcomes.analysis.waves import MOST_WAVES, WaveSums
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.arrays import Floats
from outcomes.psychometrics.mixed import (
    AFTER_ONLY,
    BEFORE_ONLY,
    BOTH,
    PrePost,
    baseline_sd,
    feingold_d,
    fit_many,
)
from outcomes.psychometrics.waves import WaveMoments, fit_waves

SCHEMA = schema_of(
    text="level service instrument scale metric occasion term arm reference_arm higher_is status "
    "status_code method",
    whole="occasion_number n_persons n_least n_levels n_seen",
    real="estimate se df p ci_low ci_high baseline_sd d d_low d_high if_leavers_unchanged "
    "baseline_difference baseline_difference_se calibration_se",
    flag="on_boundary",
)
LAST = "last"
ALL_WAVES, PAIRWISE, FIRST_TO_LAST = "all_waves", "pairwise", "first_to_last"
_MEASURE = ["instrument", "scale", "metric"]
_SERIES = [*_MEASURE, "is_review"]
"""A measure has one model of its labelled occasions, and another of its reviews."""
_SUMS = ["n", "sum_x", "sum_y", "sum_xx", "sum_xy", "sum_yy"]


@dataclass
class _Comparison:
    """One later occasion against baseline, at one level."""

    keys: Row
    arms: Arms
    moments: Floats
    n_baselines: float
    """Behind the SD that d is over."""
    wave: int
    fit: PrePost | NotEstimable | None = None
    why_pairwise: str | None = None


def occasion_number(options: Options, occasion: str) -> int | None:
    return options.occasions.index(occasion) + 1 if occasion in options.occasions else None


def last_label(options: Options) -> str:
    """Returns what an episode's last assessment is called."""
    return dated_label(LAST, options.occasions)


def dated_label(name: str, occasions: Sequence[str]) -> str:
    """Names an occasion that the dates give. One that the files label so keeps its name."""
    return f"{name} by date" if name in occasions else name


def pre_post_fits(
    options: Options,
    sums: pl.DataFrame,
    waves: pl.DataFrame,
    wave_sums: pl.DataFrame,
    errors: Errors,
    clinicians: pl.DataFrame,
) -> pl.DataFrame:
    """The tables are `int_effect_moments`, `int_waves`, `int_wave_moments` and their like."""
    places = {key[:2]: key[2] for key in waves.select("instrument", "occasion", "wave").rows()}
    by_series = wave_sums.partition_by(_SERIES, as_dict=True)
    comparisons: list[_Comparison] = []
    together: list[tuple[WaveMoments, list[_Comparison]]] = []
    sums = sums.sort(
        *_SERIES, "is_placed_by_date", "service", "arm", "later_occasion", "has_baseline"
    )
    for key, cells in sums.partition_by([*_SERIES, "is_placed_by_date"], as_dict=True).items():
        services = ordered_services(cells["service"])
        arms = ordered_arms(cells["arm"], options.reference_arm)
        patterns = by_series.get(key[:-1]) if not key[-1] and len(arms) <= MOST_ARMS else None
        source = None if patterns is None else WaveSums(patterns, services, arms)
        for (level, service), own in _comparisons(options, cells, places, services, arms).items():
            comparisons += own
            if len(own) < 2 or options.waves == PAIRWISE:
                continue
            try:
                if source is None:
                    raise NotEstimable(f"over {MOST_WAVES} occasions")
                together.append((source.moments(service, by_service=level == OVERALL), own))
            except NotEstimable as error:
                _take(error, own)
    reml = options.estimator == "reml"
    for fit, (_, own) in zip(
        fit_waves([each[0] for each in together], reml), together, strict=True
    ):
        _take(fit, own)
    left = [c for c in comparisons if c.fit is None and 0 < c.arms.usable.sum() <= MOST_ARMS]
    problems = [each.moments[:, each.arms.usable] for each in left]
    for each, pairwise in zip(left, fit_many(problems, reml), strict=True):
        each.fit = pairwise
    rows = (row for each in comparisons for row in _rows(each))
    return table_of(with_calibration_error(with_clinicians(rows, clinicians), errors), SCHEMA)


def _take(fit: dict[int, PrePost] | NotEstimable, comparisons: list[_Comparison]) -> None:
    for each in comparisons:
        if isinstance(fit, NotEstimable):
            each.why_pairwise = f"{PAIRWISE}: {fit}"
        elif each.wave in fit:
            each.fit, each.keys["method"] = fit[each.wave], ALL_WAVES
        else:
            each.why_pairwise = f"{PAIRWISE}: too few people on this occasion to join the others"


def _comparisons(
    options: Options,
    cells: pl.DataFrame,
    waves: dict[tuple[str, str], int],
    services: list[str],
    names: list[str],
) -> dict[tuple[str, int | None], list[_Comparison]]:
    """Those of one measure, by level and the number of the service."""
    service, arm = places_of(cells, services, names)
    values, later = cells.select(_SUMS).to_numpy().astype(float), cells["later_occasion"]
    pattern = np.where(
        later.is_null(), BEFORE_ONLY, np.where(cells["has_baseline"], BOTH, AFTER_ONLY)
    )
    measure, is_dated = cells.row(0, named=True), cells["is_placed_by_date"][0]
    levels: list[tuple[str, int | None]] = [(POOLED, None), (OVERALL, None)]
    if cells["service"].null_count() < len(cells):
        levels += [(SERVICE, number) for number in range(len(services))]
    found: dict[tuple[str, int | None], list[_Comparison]] = {level: [] for level in levels}
    for occasion in later.drop_nulls().unique().sort():
        at = (later.is_null() | later.eq_missing(occasion)).to_numpy()
        moments = np.zeros((len(services), len(names), 3, len(_SUMS)))
        np.add.at(moments, (service[at], arm[at], pattern[at]), values[at])
        # SQL summed every baseline; those with a follow-up come out again here.
        n_baselines = moments[:, :, BEFORE_ONLY, 0].sum()
        alone = moments[:, :, BEFORE_ONLY] - moments[:, :, BOTH]
        moments[:, :, BEFORE_ONLY] = alone * [1, 1, 0, 1, 0, 0] * (alone[..., :1] > 0)
        keys: Row = {name: measure[name] for name in (*_MEASURE, "higher_is")} | {
            "occasion": (label := last_label(options) if is_dated else occasion),
            "occasion_number": occasion_number(options, label),
            "baseline_sd": baseline_sd(moments),
            "method": FIRST_TO_LAST if is_dated else PAIRWISE,
        }
        wave = waves.get((measure["instrument"], occasion), 0)
        for level, number in levels:
            own = moments if number is None else moments[[number]]
            n = own[..., 0]
            if n.any():
                found[level, number].append(
                    _Comparison(
                        keys
                        | {"level": level, "service": None if number is None else services[number]},
                        Arms(
                            names,
                            np.array([n[..., BEFORE_ONLY], n[..., AFTER_ONLY]]) + n[..., BOTH],
                        ),
                        own.sum(axis=0, keepdims=True) if level == POOLED else own,
                        n_baselines,
                        wave,
                    )
                )
    return found


def _rows(comparison: _Comparison) -> Iterator[Row]:
    keys, arms, fit = comparison.keys, comparison.arms, comparison.fit
    by_arm = comparison.moments.sum(axis=0)
    for term, place in arms.terms():
        row = keys | term | {"n_persons": int(by_arm[..., 0].sum()), "status_code": NOT_ESTIMABLE}
        if fit is None:
            is_any = arms.usable.any()
            yield row | {
                "status": f"over {MOST_ARMS} arms" if is_any else "nobody is scored on one occasion"
            }
        elif isinstance(fit, NotEstimable):
            yield row | {"status": str(fit)}
        elif place is None:
            yield row | {"status": arms.why_no_difference}
        else:
            effect = (fit.change, *fit.arm_differences)[place]
            effect, limit = arms.claim(effect, place, keys["level"])
            d = feingold_d(effect, keys["baseline_sd"] or np.nan, comparison.n_baselines)
            boundary = boundary_note(fit.on_boundary)
            yield (
                row
                | estimated(effect)
                | (
                    _imbalance(by_arm[arms.usable][[0, place]])
                    if place
                    else _dropout(by_arm[arms.usable])
                )
                | {
                    "n_persons": fit.n_persons,
                    "n_least": arms.n_least(place),
                    "d": d.value,
                    "d_low": d.low,
                    "d_high": d.high,
                    "n_levels": fit.levels,
                    "on_boundary": fit.on_boundary,
                }
                | status_of_effect(limit, comparison.why_pairwise, arms.note or boundary)
            )


def _dropout(by_arm: Floats) -> Row:
    totals = by_arm.sum(axis=0)
    n, x, y = totals[BOTH, :3]
    return {
        "n_seen": int(n + totals[AFTER_ONLY, 0]),
        "if_leavers_unchanged": (y - x) / (n + totals[BEFORE_ONLY, 0]),
    }


def _imbalance(two_arms: Floats) -> Row:
    n, x, _, xx = (two_arms[:, BEFORE_ONLY] + two_arms[:, BOTH]).T[:4]
    variance = max((xx - x * x / n).sum(), 0) / (n.sum() - 2) if n.sum() > 2 else np.nan
    return {
        "baseline_difference": x[1] / n[1] - x[0] / n[0],
        "baseline_difference_se": np.sqrt(variance * (1 / n).sum()),
    }
