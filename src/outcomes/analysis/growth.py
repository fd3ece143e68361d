"""Growth curves from SQL's sums: pooled, and for each service."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from outcomes.analysis.arms import (
    MOST_ARMS,
    POOLED,
    SERVICE,
    Arms,
    boundary_note,
    ordered_arms,
    ordered_services,
    places_of,
    status_of,
)
from outcomes.analysis.catalogue import Options
from outcomes.analysis.records import Row, estimated, schema_of_mart, table_of
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.arrays import Floats, Integers
from outcomes.psychometrics.growth import SUMS, Designs, Growth, fit_growth, times_differ

_MEASURE = ["instrument", "scale", "metric"]
_SPREADS = ("sd_intercept", "sd_slope", "correlation", "sd_residual")
_MOST_AT_ONCE = 50_000
"""Designs fitted together. More would only take more memory."""
_NO_TIME = {"weeks": "no date", "occasion": "an occasion that is no number of 0 or more"}


@dataclass
class _Curve:
    keys: Row
    arms: Arms
    designs: Designs | NotEstimable
    notes: list[str | None]


def growth_models(options: Options, sums: pl.DataFrame) -> pl.DataFrame:
    """`sums` is `int_growth_sums`."""
    sums = sums.sort(*_MEASURE, "is_placed_by_date", "service", "arm", *SUMS[:3])
    rows: list[Row] = []
    waiting: list[_Curve] = []
    for cells in sums.partition_by(_MEASURE):
        waiting += _curves(options, cells)
        if sum(len(each.sums) for each in _designs(waiting)) > _MOST_AT_ONCE:
            rows += _fitted(options, waiting)
            waiting = []
    return table_of([*rows, *_fitted(options, waiting)], schema_of_mart("growth_models"))


def _designs(curves: list[_Curve]) -> list[Designs]:
    return [each.designs for each in curves if isinstance(each.designs, Designs)]


def _fitted(options: Options, curves: list[_Curve]) -> Iterator[Row]:
    fits = iter(fit_growth(_designs(curves), options.estimator == "reml"))
    for curve in curves:
        yield from _rows(curve, next(fits) if isinstance(curve.designs, Designs) else curve.designs)


def _curves(options: Options, cells: pl.DataFrame) -> Iterator[_Curve]:
    keys = {name: cells[name][0] for name in _MEASURE} | {"shape": options.growth_shape}
    if cells["n"].null_count() == len(cells):
        short = NotEstimable("a curve needs three occasions or more")
        yield _Curve(keys | {"level": POOLED}, Arms([], np.zeros((2, 1, 0))), short, [])
        return
    cells = cells.drop_nulls("n")
    services, arms = (
        ordered_services(cells["service"]),
        ordered_arms(cells["arm"], options.reference_arm),
    )
    service, arm = places_of(cells, services, arms)
    values = cells.select(SUMS).fill_null(0).to_numpy().astype(float)
    is_dated, untimed = cells["is_placed_by_date"].to_numpy(), cells["n_untimed"].to_numpy()
    n_scores = values[:, 0] * values[:, 3] + untimed
    levels: list[tuple[Row, Integers]] = [({"level": POOLED}, np.arange(len(cells)))]
    if cells["service"].null_count() < len(cells):
        order = np.argsort(service, kind="stable")
        parts = np.split(order, np.cumsum(np.bincount(service))[:-1])
        levels += [
            ({"level": SERVICE, "service": name}, at)
            for name, at in zip(services, parts, strict=True)
        ]
    for level, every in levels:
        # Dates and labels count time differently, so the commoner of the two is used.
        by_date = 2 * n_scores[every] @ is_dated[every] >= n_scores[every].sum()
        at = every[is_dated[every] == by_date]
        time, other = cells["time"][int(at[0])], n_scores[every].sum() - n_scores[at].sum()
        notes: list[str | None] = []
        if other:
            notes.append(f"without {other:.0f} scores ordered by {'label' if by_date else 'date'}")
        if untimed[at].any():
            notes.append(f"without {untimed[at].sum()} scores with {_NO_TIME.get(time)}")
        at = at[values[at, 0] > 0]
        yield _curve(keys | level | {"time": time}, values[at], service[at], arm[at], arms, notes)


def _curve(
    keys: Row,
    sums: Floats,
    service: Integers,
    arm: Integers,
    names: list[str],
    notes: list[str | None],
) -> _Curve:
    n, _, _, people = sums.T[:4]
    _, service = np.unique(service, return_inverse=True)
    counts = np.zeros((2, service.max(initial=0) + 1, len(names)))
    np.add.at(counts[0], (service, arm), people)
    np.add.at(counts[1], (service, arm), people * times_differ(sums))
    arms = Arms(names, counts)
    used = arms.usable[arm]
    keys = keys | {"n_persons": int(people[used].sum()), "n_scores": int(people[used] @ n[used])}
    if not used.any():
        return _Curve(keys, arms, NotEstimable("nobody is scored at two times"), notes)
    if arms.usable.sum() > MOST_ARMS:
        return _Curve(keys, arms, NotEstimable(f"over {MOST_ARMS} arms"), notes)
    designs = Designs(sums[used], (np.cumsum(arms.usable) - 1)[arm[used]])
    return _Curve(keys, arms, designs, [*notes, arms.note])


def _rows(curve: _Curve, fit: Growth | NotEstimable) -> Iterator[Row]:
    lines = [
        (curve.keys | term | {"term": name if place == 0 else f"arm_{name}"}, name, place)
        for name in ("intercept", "slope")
        for term, place in curve.arms.terms()
    ]
    spreads = [curve.keys | {"term": name} for name in _SPREADS]
    if isinstance(fit, NotEstimable):
        for row in (*(line[0] for line in lines), *spreads):
            yield row | {"status": status_of(str(fit), *curve.notes)}
        return
    notes = [*curve.notes, boundary_note(fit.on_boundary)]
    for row, name, place in lines:
        if place is None:
            yield row | {"status": curve.arms.why_no_difference}
            continue
        effect = (fit.slopes if name == "slope" else fit.intercepts)[place]
        effect, limit = curve.arms.claim(effect, place, row["level"])
        limit = limit and "arms are whole services: see effect_sizes"
        yield row | estimated(effect) | {"status": status_of(limit, *notes)}
    for row in spreads:
        yield row | {"estimate": getattr(fit, row["term"]), "status": status_of(*notes)}
