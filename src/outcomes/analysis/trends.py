"""Whether each chart of `service_trends` stands at another level now."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl

from outcomes.analysis.records import OK, Row, attempt, schema_of_mart, status, table_of
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.shifts import find_shift

_CHART = ["level", "service", "instrument", "scale", "measure", "outcome", "is_repeat"]
_LEAST_EVENTS = 10
"""With fewer people than this on either side of a rate, the normal approximation fails."""


def trend_findings(trends: pl.DataFrame) -> pl.DataFrame:
    """Returns one row for each chart in `trends`, from its judged months."""
    judged = pl.col("month", "n", "value", "sd").filter(pl.col("is_judged"))
    charts = (
        trends.sort("month")
        .group_by(*_CHART, "is_higher_better")
        .agg(judged, is_artefact=(pl.col("status_code") == "needs_setting").any())
    )
    rows = [
        {name: chart[name] for name in _CHART}
        | {"direction": "none", "months_judged": len(chart["month"])}
        | attempt(partial(_finding, chart), {})[0]
        for chart in charts.sort(_CHART).iter_rows(named=True)
    ]
    return table_of(rows, schema_of_mart("trend_findings"))


def _finding(chart: Row) -> Iterator[Row]:
    if chart["is_artefact"]:
        raise NotEstimable("not judged without end dates or episodes.lapse_days")
    n, values, sds = (np.array(chart[name], float) for name in ("n", "value", "sd"))
    shift = find_shift(n, values, np.nansum((n - 1) * sds**2) / max((n - 1).sum(), 1))
    n_events = n @ values
    if chart["measure"] != "mean_change" and min(n_events, n.sum() - n_events) < _LEAST_EVENTS:
        raise NotEstimable("nearly everyone has the same outcome")
    row = status(OK, OK) | {"smallest_detectable": shift.smallest_detectable}
    if shift.is_found:
        is_better = (shift.after > shift.before) == chart["is_higher_better"]
        row |= {
            "direction": "better" if is_better else "worse",
            "since": chart["month"][shift.first_month],
            "before": shift.before,
            "after": shift.after,
            "n_before": shift.n_before,
            "n_after": shift.n_after,
        }
    yield row
