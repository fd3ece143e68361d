"""Services and other groups are compared from the same sums, and get a verdict on like terms."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from outcomes.analysis.records import NOT_ESTIMABLE, OK, Row, reason_of, status
from outcomes.psychometrics.arrays import Flags, Floats, Integers
from outcomes.psychometrics.services import LEAST_PAIRS, follow_up_gaps

_MOST_SWITCHED = 0.05
_MOST_WARNED = 0.1
_MOST_SUSPECT = 0.05
"""From these shares of its episodes on, a group gets no verdict. The first is in the SQL too."""


def error_variances(norms: pl.DataFrame) -> dict[tuple[str, str], float]:
    """Returns the variance of one score's error, for each instrument and scale that has norms."""
    active = norms.filter("is_active").select("instrument", "scale", "se_of_change")
    return {(instrument, scale): se**2 / 2 for instrument, scale, se in active.rows()}


def matrices_of(products: pl.DataFrame, place: Integers) -> Floats:
    """Adds each row of the macro `cross_products` to the matrix at its `place`.

    The columns of a matrix are the constant, the case mix, the baseline and the outcome.
    """
    terms, places = np.unique([*products["term_1"], *products["term_2"]], return_inverse=True)
    one, other = places.reshape(2, -1)
    x, y = len(terms), len(terms) + 1
    matrices = np.zeros((place.max() + 1, y + 1, y + 1))
    # The constant's name is empty, so it sorts first on either engine.
    np.add.at(
        matrices,
        (place, np.minimum(one, other), np.maximum(one, other)),
        products["total"].to_numpy(),
    )
    with_one, only_one = one == 0, other == 0
    for at, row, column, name in (
        (with_one, other[with_one], x, "total_x"),
        (with_one, other[with_one], y, "total_y"),
        (only_one, x, x, "sum_xx"),
        (only_one, x, y, "sum_xy"),
        (only_one, y, y, "sum_yy"),
    ):
        np.add.at(matrices, (place[at], row, column), products[name].to_numpy()[at])
    return matrices + np.triu(matrices, 1).transpose(0, 2, 1)


def standing_of(counts: pl.DataFrame) -> tuple[list[Row], Flags]:
    """Returns each group's status, and whether the others may be held to its results.

    `counts` has a row for each group, with n, n_started, n_followed, n_switched, n_warned and
    n_suspect.
    """
    n, started, followed, switched, warned, suspect = (
        counts[name].cast(pl.Float64).to_numpy()
        for name in ("n", "n_started", "n_followed", "n_switched", "n_warned", "n_suspect")
    )
    gaps = follow_up_gaps(followed, started)
    doubts = [
        (warned >= _MOST_WARNED * started, "needs_setting", "not compared: see episode_warnings"),
        (gaps < 0, "low_follow_up", "not compared, as its follow-up is well below the others'"),
        (gaps > 0, "high_follow_up", "not compared, as its follow-up is well above the others'"),
        (
            suspect > _MOST_SUSPECT * followed,
            "suspect_forms",
            "not compared, as many last forms look not really filled in: see data_quality",
        ),
        (
            switched >= _MOST_SWITCHED * started,
            "measure_switched",
            "not compared, as clients moved to or from another instrument",
        ),
    ]
    few = ((n < LEAST_PAIRS) & (len(n) > 1), "few_pairs", f"no signal under {LEAST_PAIRS} pairs")
    statuses = [
        next(
            (status(code, why) for holds, code, why in (*doubts, few) if holds[at]), status(OK, OK)
        )
        for at in range(len(n))
    ]
    return statuses, ~np.any([holds for holds, _, _ in doubts], axis=0)


def explain(rows: Sequence[Row], error: Exception) -> None:
    """Gives the error as the status of each row that has no other."""
    for row in rows:
        if row["status_code"] == OK:
            row |= status(NOT_ESTIMABLE, reason_of(error))
