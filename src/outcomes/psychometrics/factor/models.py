"""Exploratory, confirmatory and MIMIC models, and how many factors to keep."""

from dataclasses import dataclass, replace

import numpy as np

from outcomes.psychometrics.arrays import Answers, Flags, Floats, NotEstimable
from outcomes.psychometrics.factor.polychoric import Polychorics, polychoric_matrix
from outcomes.psychometrics.factor.rotation import promax
from outcomes.psychometrics.factor.wlsmv import Solution, Structure, direct_effects, estimate
from outcomes.psychometrics.results import Significance

_PERMUTATIONS = 20


@dataclass(frozen=True)
class FactorModel:
    """Standardised `loadings` (items, factors), the factors' `correlations`, and fit indices."""

    loadings: Floats
    correlations: Floats
    fit: dict[str, float]
    warnings: tuple[str, ...]


def _model(solution: Solution, loadings: Floats, correlations: Floats) -> FactorModel:
    signs = np.where(loadings.sum(axis=0) < 0, -1, 1)
    turned = correlations * np.outer(signs, signs)
    return FactorModel(loadings * signs, turned, solution.fit, solution.warnings)


def _principal_axes(matrix: Floats, n_factors: int) -> Floats:
    reduced = matrix - np.eye(len(matrix))
    values, vectors = np.linalg.eigh(reduced + np.diag(np.abs(reduced).max(axis=1)))
    axes = (vectors * np.sqrt(np.maximum(values, 0.01)))[:, ::-1][:, :n_factors]
    return axes * np.where(axes.sum(axis=0) < 0, -1, 1)


def exploratory(data: Polychorics, n_factors: int) -> FactorModel:
    """Rotated by promax, the factors in order of the variance they explain."""
    n_items = len(data.matrix)
    if n_factors >= n_items or (n_items - n_factors) ** 2 < n_items + n_factors:
        raise NotEstimable(f"{n_items} items cannot identify {n_factors} factors")
    structure = Structure(np.ones((n_items, n_factors), bool), oblique=False)
    solution = estimate(data, structure, structure.pack(_principal_axes(data.matrix, n_factors)))
    return _model(solution, *promax(structure.unpack(solution.vector)[0]))


def _confirm(data: Polychorics, pattern: Flags) -> Solution:
    start = np.zeros(pattern.shape)
    for factor, items in enumerate(pattern.T):
        start[items, factor] = _principal_axes(data.matrix[np.ix_(items, items)], 1)[:, 0]
    structure = Structure(pattern, True, data.shifts.shape[1])
    return estimate(data, structure, structure.pack(start))


def confirmatory(data: Polychorics, pattern: Flags) -> FactorModel:
    """`pattern` is (items, factors): which item loads on which."""
    solution = _confirm(data, pattern)
    return _model(solution, *solution.structure.unpack(solution.vector)[:2])


@dataclass(frozen=True)
class DirectEffect:
    """What a group does to an item beyond its factor: the largest shift, in probit units."""

    test: Significance
    shift: float


def mimic(data: Polychorics, pattern: Flags) -> tuple[FactorModel, list[DirectEffect | None]]:
    """The model without direct effects, and a Wald test of each item's; None if not identified.

    The clearest direct effect is freed and the rest tested again, until none passes Bonferroni's
    level, so that one biased item does not make its neighbours look biased.
    """
    base = current = _confirm(data, pattern)
    n_items, size = len(pattern), data.shifts.shape[1]
    while True:
        freed = current.structure.direct
        effects = [
            _direct_effect(*each) if each else None for each in direct_effects(data, current)
        ]
        tests = {item: effect.test for item, effect in enumerate(effects) if effect}
        for place, item in enumerate(freed):
            own = len(current.vector) - (len(freed) - place) * size + np.arange(size)
            effects[item] = _direct_effect(
                current.vector[own], current.covariance[np.ix_(own, own)]
            )
        clearest = max(tests, key=lambda item: tests[item].statistic, default=None)
        if clearest is None or tests[clearest].p > 0.05 / n_items or len(freed) >= n_items // 3:
            return _model(base, *base.structure.unpack(base.vector)[:2]), effects
        structure = replace(current.structure, direct=(*freed, clearest))
        current = estimate(data, structure, np.append(current.vector, np.zeros(size)))


def _direct_effect(shifts: Floats, covariance: Floats) -> DirectEffect:
    test = Significance.chi_square(float(shifts @ np.linalg.solve(covariance, shifts)), len(shifts))
    return DirectEffect(test, float(shifts[abs(shifts).argmax()]))


@dataclass(frozen=True)
class ParallelAnalysis:
    """Eigenvalues, and the 95th percentile of those from answers shuffled item by item."""

    observed: Floats
    by_chance: Floats

    @property
    def n_factors(self) -> int:
        return int(np.cumprod(self.observed > self.by_chance).sum())


def parallel_analysis(answers: Answers, matrix: Floats, seed: int = 0) -> ParallelAnalysis:
    rng = np.random.default_rng(seed)
    shuffled = [
        np.linalg.eigvalsh(polychoric_matrix(rng.permuted(answers, axis=0)))
        for _ in range(_PERMUTATIONS)
    ]
    by_chance = np.quantile(shuffled, 0.95, axis=0)
    return ParallelAnalysis(np.linalg.eigvalsh(matrix)[::-1], by_chance[::-1])
