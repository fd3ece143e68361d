"""Whether each chart of `service_trends` stands at another level now, and for no false reason."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from outcomes.analysis.records import OK, Row, attempt, schema_of_mart, status, table_of
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.shifts import FALSE_ALARMS, find_shift, sides_of

_CHART = ["level", "service", "instrument", "scale", "measure", "outcome", "is_repeat"]
_SUMS = [
    *("n", "total", "squares", "n_settled", "n_followed", "n_estimated", "estimated_total"),
    *("steady_weight", "steady_squares", "steady_total"),
]
"""These columns of `int_trend_points` add up over months."""
_LEAST_EVENTS = 10
"""With fewer people than this on either side of a rate, the normal approximation fails."""
_SCALES_AT_FULL_RATE = 3
"""A service with more scales than this shares their chance of a false finding among them all."""
_FOLLOW_UP_Z = 2.5
"""From this many standard errors on, the share followed up has changed."""
_AGREES_Z = 1.96
_AGREES_AT_AN_EXTREME_Z = 1.645


def trend_findings(trends: pl.DataFrame, points: pl.DataFrame) -> pl.DataFrame:
    """Returns one row for each chart, from its judged months. `points` is `int_trend_points`."""
    sums = points.select(*_CHART, "month", *_SUMS).drop("n")
    is_of_scale = (pl.col("measure") != "rate") & (pl.col("scale") != "standard")
    subject = pl.struct("instrument", pl.col("scale").str.split(".").list.first())
    charts = (
        trends.join(sums, [*_CHART, "month"], nulls_equal=True)
        .sort("month")
        .group_by(*_CHART, "is_higher_better", "is_by_start")
        .agg(
            pl.col("month", "value", "sd", *_SUMS).filter(pl.col("is_judged")),
            is_artefact=(pl.col("status_code") == "needs_setting").any(),
        )
        .with_columns(
            n_scales=pl.when(is_of_scale).then(
                subject.filter(is_of_scale).n_unique().over("service")
            ),
            n_subjects=pl.struct("service", subject.alias("subject")).n_unique(),
        )
    )
    rows = [
        {name: chart[name] for name in _CHART}
        | {"direction": "none", "stands_out": False, "months_judged": len(chart["month"])}
        | attempt(partial(_finding, chart), {})[0]
        for chart in charts.sort(_CHART).iter_rows(named=True)
    ]
    return table_of(rows, schema_of_mart("trend_findings"))


def _finding(chart: Row) -> Iterator[Row]:
    if chart["is_artefact"]:
        raise NotEstimable("not judged without end dates or episodes.lapse_days")
    n, values, sds = (np.array(chart[name], float) for name in ("n", "value", "sd"))
    variance = np.nansum((n - 1) * sds**2) / max((n - 1).sum(), 1)
    false_alarms = FALSE_ALARMS * min(_SCALES_AT_FULL_RATE / (chart["n_scales"] or 1), 1)
    shift = find_shift(n, values, variance, false_alarms)
    n_events, is_rate = n @ values, chart["measure"] != "mean_change"
    if is_rate and min(n_events, n.sum() - n_events) < _LEAST_EVENTS:
        raise NotEstimable("nearly everyone has the same outcome")
    row = status(OK, OK) | {"smallest_detectable": shift.smallest_detectable}
    if not shift.is_found:
        yield row
        return
    sides = [
        {name: float(np.sum(chart[name][months])) for name in _SUMS}
        for months in sides_of(shift.first_month)
    ]
    movement = _Movement(pl.DataFrame(sides), np.sign(shift.after - shift.before), variance)
    if movement.has_follow_up_changed:
        row |= dict(zip(("follow_up_before", "follow_up_after"), movement.follow_up, strict=True))
    if doubt := movement.doubt(is_rate, chart["is_by_start"]):
        yield row | doubt
        return
    yield row | {
        "direction": "better" if (movement.sign > 0) == chart["is_higher_better"] else "worse",
        "stands_out": shift.chance < FALSE_ALARMS / chart["n_subjects"],
        "since": chart["month"][shift.first_month],
        "before": shift.before,
        "after": shift.after,
        "n_before": shift.n_before,
        "n_after": shift.n_after,
    }


@dataclass(frozen=True)
class _Movement:
    """A figure has moved. This asks whether it would have, had other things stayed the same."""

    sums: pl.DataFrame
    """This has a row of `_SUMS` for the months before, and one for those since."""
    sign: float
    variance: float
    """This is the variance among the people who have a value."""

    @property
    def follow_up(self) -> pl.Series:
        return self.sums["n_followed"] / self.sums["n_settled"]

    @property
    def has_follow_up_changed(self) -> bool:
        return abs(_z_of_share(self.sums["n_followed"], self.sums["n_settled"])) > _FOLLOW_UP_Z

    def doubt(self, is_rate: bool, is_by_start: bool) -> Row | None:
        """Returns the status of a movement that something else could explain."""
        sums = self.sums
        if self.has_follow_up_changed and not self._holds_at_the_extremes(is_rate):
            return status("follow_up_changed", "the share who were followed up changed as well")
        # An estimate repeats what the seen did, so it is no surer than their own figure.
        errors = self.variance * sums["n"] / sums["n_estimated"] ** 2
        if self.sign * _z(sums["estimated_total"] / sums["n_estimated"], errors) < _AGREES_Z:
            return status("estimate_differs", "it does not move once the unseen are allowed for")
        errors = self.variance * sums["steady_squares"] / sums["steady_weight"] ** 2
        steady = _z(sums["steady_total"] / sums["steady_weight"], errors)
        if not is_by_start and self.sign * steady < _AGREES_Z:
            return status(
                "intake_changed",
                "the number who start has changed, and with it how long the leavers had stayed",
            )
        return None

    def _holds_at_the_extremes(self, is_rate: bool) -> bool:
        """Says whether it still moves with 0 for the unseen, and for a rate with 1 for them too."""
        total, n = self.sums["total"], self.sums["n_settled"]
        if is_rate:
            found = [_z_of_share(met, n) for met in (total, total + n - self.sums["n_followed"])]
        else:
            found = [_z(total / n, (self.sums["squares"] / n - (total / n) ** 2) / n)]
        return all(self.sign * z >= _AGREES_AT_AN_EXTREME_Z for z in found)


def _z(means: pl.Series, variances: pl.Series) -> float:
    """Returns the second mean less the first, in standard errors."""
    return float((means[1] - means[0]) / max(float(variances.sum()), 1e-18) ** 0.5)


def _z_of_share(met: pl.Series, n: pl.Series) -> float:
    pooled = float(met.sum()) / float(n.sum())
    return _z(met / n, pooled * (1 - pooled) / n)
