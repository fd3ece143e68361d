"""Whether a scale's items work alike on two occasions.

An item *shifts* if, at the same level of the trait, it is easier or harder to endorse later.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtri

from outcomes.psychometrics.arrays import (
    Answers,
    Flags,
    Floats,
    Integers,
    NotEstimable,
    category_counts,
)
from outcomes.psychometrics.irt import constraints
from outcomes.psychometrics.irt.calibration import calibrate
from outcomes.psychometrics.irt.dif import copied
from outcomes.psychometrics.irt.optimise import Problem, Solution, climb, positive_definite
from outcomes.psychometrics.results import Significance
from outcomes.psychometrics.threads import one_blas_thread

ALPHA = 0.05
"""This is the chance of flagging any item of a sound scale."""
_MOST_ROUNDS = 4


@dataclass(frozen=True)
class Shift:
    """`size` is how far the item's thresholds rise, in baseline SDs, against those that stay."""

    test: Significance
    size: float
    is_flagged: bool


def item_shifts(
    before: Answers, after: Answers, model: str, categories: Sequence[int] | Integers
) -> list[Shift | None]:
    """Tests each item for a shift, and gives None for one whose answers do not vary on both.

    The items are calibrated afresh as if none shifted. The one that most clearly does is then
    freed, and the rest are tested again, for as long as most of the items are left as anchors.
    """
    widths = np.asarray(categories)
    n_chosen = [(category_counts(each, widths.max()) > 0).sum(axis=1) for each in (before, after)]
    items = np.flatnonzero(np.minimum(*n_chosen) > 1)
    if len(items) < 3:
        raise NotEstimable("fewer than three items have answers that vary on both occasions")
    occasions = np.repeat([0, 1], [len(before), len(after)])
    equal = calibrate(np.vstack([before, after])[:, items], model, widths[items], groups=occasions)
    if not equal.converged or len(equal.groups) < 2:
        raise NotEstimable("the two occasions could not be calibrated together")
    with one_blas_thread():
        model_of_shifts = _Shifts(equal.solution)
        is_freed = np.zeros(len(items), bool)
        # The approximation is good only near the fit that it is made at, so it is made again.
        for _ in range(_MOST_ROUNDS):
            scores, curvature = model_of_shifts.approximated_at(is_freed)
            earlier, is_freed = is_freed, _chosen(scores, curvature)
            if (earlier == is_freed).all():
                break
    found: list[Shift | None] = [None] * before.shape[1]
    sizes, statistics = _given_the_others(scores, curvature, is_freed)
    for place, item in enumerate(items):
        in_sds = -sizes[place] / (equal.bank.slopes[place] * equal.groups[0].sd)
        test = Significance.chi_square(statistics[place], 1)
        found[item] = Shift(test, float(in_sds), bool(is_freed[place]))
    return found


class _Shifts:
    """The model with a copy of each item for each occasion, whose intercepts may move together."""

    def __init__(self, equal: Solution) -> None:
        plain, n_items = equal.problem.sample, equal.problem.sample.shape[0]
        sample, cut = copied(plain, plain.groups, 2), plain.n_item_parameters
        places = np.append(np.tile(np.arange(cut), 2), np.arange(cut, plain.size))
        self.start, self.nodes = equal.point.vector[places], equal.nodes
        self.shared = equal.problem.directions[places]
        # Half of each prior goes to each copy of its item.
        self.problem = Problem(
            sample,
            self.shared,
            np.tile(equal.problem.pseudo_counts, (2, 1)) / 2,
            equal.problem.precision[places] * np.where(places < cut, 0.5, 1),
            equal.problem.centre[places],
        )
        moves = [
            constraints.direction(sample, [n_items + item], range(1, plain.categories[item]))
            for item in range(n_items)
        ]
        self.shifts = constraints.stack(sample, moves)

    def approximated_at(self, is_freed: Flags) -> tuple[Floats, Floats]:
        """Returns the gradient at no shift, and the information, of a quadratic in the shifts.

        It touches the likelihood at the fit with these shifts free. The information is what is
        left when the other parameters may make up for a shift.
        """
        point = self.problem.at(self.start, self.nodes)
        assert point is not None
        if is_freed.any():
            directions = np.hstack([self.shared, self.shifts[:, is_freed]])
            freed = replace(self.problem, directions=directions)
            point = climb(freed, self.start, self.nodes, None, tolerance=1e-3).point
        information = self.problem.information(point, self.nodes)
        between = self.shared.T @ information @ self.shifts
        among_shared = positive_definite(self.shared.T @ information @ self.shared)
        absorbed = np.linalg.solve(among_shared, between)
        curvature = self.shifts.T @ information @ self.shifts - between.T @ absorbed
        before, after = np.split(self.problem.sample.bank(point.vector).parameters[:, 1], 2)
        return point.gradient @ self.shifts + curvature @ (after - before), curvature


def _chosen(scores: Floats, curvature: Floats) -> Flags:
    """Frees the clearest shift, one at a time, while most of the items are left as anchors."""
    critical, is_freed = chdtri(1, ALPHA / len(scores)), np.zeros(len(scores), bool)
    while 2 * (is_freed.sum() + 1) <= len(scores):
        waiting = np.where(is_freed, 0, _given_the_others(scores, curvature, is_freed)[1])
        if waiting.max() < critical:
            break
        is_freed[waiting.argmax()] = True
    return is_freed


def _given_the_others(scores: Floats, curvature: Floats, is_freed: Flags) -> tuple[Floats, Floats]:
    """Returns each shift's estimate and chi-square, with the other freed ones in the model."""
    sizes, statistics = np.zeros(len(scores)), np.zeros(len(scores))
    for item in range(len(scores)):
        model = np.append(np.setdiff1d(np.flatnonzero(is_freed), [item]), item)
        covariance = np.linalg.inv(positive_definite(curvature[np.ix_(model, model)]))
        sizes[item] = covariance[-1] @ scores[model]
        statistics[item] = sizes[item] ** 2 / covariance[-1, -1]
    return sizes, statistics
