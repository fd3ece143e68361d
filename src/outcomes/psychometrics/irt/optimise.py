"""Maximising the marginal likelihood under linear constraints.

A few EM steps bring the estimates near; BFGS, started from the observed information, finishes.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from outcomes.psychometrics.arrays import Flags, Floats, NotEstimable
from outcomes.psychometrics.irt.bank import STANDARD_NORMAL
from outcomes.psychometrics.irt.likelihood import Expectation, Sample
from outcomes.psychometrics.irt.quadrature import log_weights, nodes_for

RUNAWAY_SLOPE = 10.0
RUNAWAY_LOG_SD = 2.5
RUNAWAY_MEAN = 10.0
_PILOT_PERSONS = 3000
_EM_STEPS = 4
_STEPS_BETWEEN_CURVATURES = 12
_MOST_STEPS = 200
_LONGEST_STEP = 2.0


@dataclass(frozen=True)
class Point:
    """The penalised likelihood at one vector."""

    vector: Floats
    value: float
    gradient: Floats
    counts: Expectation


@dataclass(frozen=True)
class Problem:
    """What to maximise.

    The vector may move along the columns of `directions` only. `pseudo_counts` (items,
    categories) are answers from imagined N(0, 1) persons. `precision` and `centre` put a normal
    prior on any place of the vector.
    """

    sample: Sample
    directions: Floats
    pseudo_counts: Floats
    precision: Floats
    centre: Floats

    @classmethod
    def plain(cls, sample: Sample, directions: Floats, pseudo_counts: Floats) -> Problem:
        return cls(sample, directions, pseudo_counts, np.zeros(sample.size), np.zeros(sample.size))

    def nodes(self, vector: Floats, fineness: float = 1.0) -> Floats:
        return nodes_for(self.sample.bank(vector), self.sample.priors(vector), fineness)

    def at(self, vector: Floats, nodes: Floats) -> Point | None:
        """None where the vector is not a model, as when graded intercepts cross."""
        logs = self.sample.bank(vector).log_probabilities(nodes)
        if not np.isfinite(logs).all():
            return None
        counts = self.sample.expect(vector, nodes)
        imagined = self.pseudo_counts[:, :, None] * np.exp(log_weights(nodes, STANDARD_NORMAL))
        counts = replace(counts, by_category=counts.by_category + imagined)
        pull = self.precision * (vector - self.centre)
        value = counts.log_likelihood + (imagined * logs).sum() - pull @ (vector - self.centre) / 2
        return Point(vector, value, self.sample.gradient(vector, nodes, counts) - pull, counts)

    def complete_information(self, point: Point, nodes: Floats) -> Floats:
        information = self.sample.complete_information(point.vector, nodes, point.counts)
        return information + np.diag(self.precision)

    def information(self, point: Point, nodes: Floats) -> Floats:
        """Observed information of the whole vector."""
        missing = self.sample.missing_information(point.vector, nodes)
        return self.complete_information(point, nodes) - missing

    def running_away(self, vector: Floats) -> Flags:
        """Free places without a prior that have passed any plausible value."""
        limits = np.full(self.sample.shape, np.inf)
        limits[:, 0] = RUNAWAY_SLOPE
        bounds = np.append(limits, [RUNAWAY_MEAN, RUNAWAY_LOG_SD] * self.sample.n_groups)
        return (np.abs(vector) > bounds) & self.directions.any(axis=1) & (self.precision == 0)

    def with_priors(self, places: Flags, slope_sd: float = 2.0) -> Problem:
        """N(1, slope_sd^2) on slopes, and N(0, 1) on a group's mean or log SD."""
        is_slope = np.arange(self.sample.size) < self.sample.n_item_parameters
        return replace(
            self,
            precision=np.where(places, np.where(is_slope, slope_sd**-2, 1.0), self.precision),
            centre=np.where(places & is_slope, 1.0, self.centre),
        )


@dataclass(frozen=True)
class Solution:
    """`problem` includes any prior that was added because an estimate ran away."""

    problem: Problem
    point: Point
    nodes: Floats
    converged: bool
    steps: int


def solve(problem: Problem, start: Floats) -> Solution:
    """The maximum, from a rough start that satisfies the constraints."""
    steps = 0
    while True:
        vector, information = _pilot(problem, start)
        nodes = problem.nodes(vector)
        for _ in range(5):
            solution = climb(problem, vector, nodes, information)
            steps += solution.steps
            vector = solution.point.vector
            runaway = problem.running_away(vector)
            needed = problem.nodes(vector)
            if runaway.any() or _covers(nodes, needed):
                break
            nodes = needed
        if not runaway.any():
            return replace(solution, steps=steps)
        problem = problem.with_priors(runaway)


def climb(
    problem: Problem,
    vector: Floats,
    nodes: Floats,
    information: Floats | None,
    tolerance: float | None = None,
) -> Solution:
    """BFGS from `vector`, until less than `tolerance` of log-likelihood is left to gain."""
    tolerance = tolerance or max(1e-7, 1e-9 * len(problem.sample))
    directions = problem.directions
    point = problem.at(vector, nodes)
    if point is None:
        raise NotEstimable("the starting values are not a model: graded thresholds must rise")
    if not directions.shape[1]:
        return Solution(problem, point, nodes, True, 0)
    inverse = None if information is None else _inverse(information, directions)
    fresh = False
    for step in range(_MOST_STEPS):
        if inverse is None or (step and step % _STEPS_BETWEEN_CURVATURES == 0):
            inverse, fresh = _inverse(problem.information(point, nodes), directions), True
        gradient = point.gradient @ directions
        if gradient @ inverse @ gradient < 2 * tolerance:
            return Solution(problem, point, nodes, True, step)
        advanced = _advance(problem, point, inverse @ gradient, nodes)
        if advanced is None:
            if fresh:
                break
            inverse = None
            continue
        point, move = advanced
        if problem.running_away(point.vector).any():
            break
        inverse, fresh = _bfgs(inverse, move, gradient - point.gradient @ directions), False
    return Solution(problem, point, nodes, False, step + 1)


def _pilot(problem: Problem, start: Floats) -> tuple[Floats, Floats | None]:
    """A near answer and the information there, cheaply: from a subsample if the sample is large."""
    sample = problem.sample.thinned(_PILOT_PERSONS)
    is_thinned = sample is not problem.sample
    small = problem
    if is_thinned:
        unseen = (sample.counts == 0) & (problem.sample.counts > 0)
        small = replace(problem, sample=sample, pseudo_counts=problem.pseudo_counts + unseen / 2)
    nodes = small.nodes(start)
    point = small.at(start, nodes)
    if point is None or not problem.directions.shape[1]:
        return start, None
    for _ in range(_EM_STEPS):
        inverse = _inverse(small.complete_information(point, nodes), small.directions)
        advanced = _advance(small, point, inverse @ (point.gradient @ small.directions), nodes)
        point = advanced[0] if advanced else point
    if not is_thinned:
        return point.vector, None
    rough = climb(small, point.vector, small.nodes(point.vector, 0.7), None, tolerance=0.5)
    if not rough.converged:
        return point.vector, None
    information = small.information(rough.point, rough.nodes)
    return rough.point.vector, information * len(problem.sample) / len(sample)


def _advance(
    problem: Problem, point: Point, move: Floats, nodes: Floats
) -> tuple[Point, Floats] | None:
    move = move * min(1.0, _LONGEST_STEP / max(np.abs(move).max(), 1e-300))
    for _ in range(20):
        trial = problem.at(point.vector + problem.directions @ move, nodes)
        if trial is not None and trial.value > point.value:
            return trial, move
        move = move / 2
    return None


def positive_definite(matrix: Floats) -> Floats:
    """The matrix with each eigenvalue made positive, so that a Newton step climbs."""
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * np.maximum(np.abs(values), 1e-9 * np.abs(values).max() + 1e-12)) @ vectors.T


def _inverse(information: Floats, directions: Floats) -> Floats:
    return np.linalg.inv(positive_definite(directions.T @ information @ directions))


def _bfgs(inverse: Floats, move: Floats, change: Floats) -> Floats:
    curvature = move @ change
    if curvature <= 0:
        return inverse
    pulled = inverse @ change
    cross = np.outer(pulled, move)
    stretch = (1 + change @ pulled / curvature) * np.outer(move, move)
    return inverse + (stretch - cross - cross.T) / curvature


def _covers(nodes: Floats, needed: Floats) -> bool:
    slack = 0.06 * (needed[-1] - needed[0])
    is_fine = nodes[1] - nodes[0] <= 1.15 * (needed[1] - needed[0])
    return bool(is_fine and nodes[0] <= needed[0] + slack and nodes[-1] >= needed[-1] - slack)
