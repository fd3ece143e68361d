"""Linking two instruments whose items pair up, symptom by symptom (Morgan-López et al., 2019).

Every symptom starts with one set of parameters. Four differences may be freed: in slope or
intercept, by instrument or by occasion.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtri

from outcomes.psychometrics.arrays import Answers, Flags, Floats, Integers
from outcomes.psychometrics.irt import constraints
from outcomes.psychometrics.irt.bank import RASCH_FAMILY
from outcomes.psychometrics.irt.calibration import (
    Calibration,
    require_identified,
    sample_of,
    steady_constant_items,
)
from outcomes.psychometrics.irt.dif import copied, small_pseudo_counts
from outcomes.psychometrics.irt.likelihood import Sample
from outcomes.psychometrics.irt.optimise import Problem, Solution, climb, positive_definite, solve
from outcomes.psychometrics.results import Significance
from outcomes.psychometrics.threads import one_blas_thread

SYMPTOM_ALPHA = 0.05
_MOST_ROUNDS = 5


@dataclass(frozen=True)
class Difference:
    """`test` compares the final model with and without it; None if that cannot be done."""

    symptom: int
    by: str
    parameter: str
    is_freed: bool = False
    test: Significance | None = None


@dataclass(frozen=True)
class PairedLink:
    """The bank holds both instruments' items at baseline, then both again if there is a later."""

    calibration: Calibration
    differences: tuple[Difference, ...]
    """These are the search's. With anchors, the calibration frees more than it found."""
    any_shift: Significance | None = None
    """This tests whether any symptom at all shifts over time."""
    anchor_shifts: tuple[tuple[int, Significance], ...] = ()
    """Each anchor is tested for a shift over time against the other anchors."""


def link_pairs(
    answers: Answers,
    model: str,
    categories: Sequence[int] | Integers,
    groups: Integers,
    anchors: Sequence[int] = (),
) -> PairedLink:
    """`answers` holds one instrument's items, then the other's. Group 0 is baseline.

    The symptoms in `anchors` are tested but never freed, and only they are held equal.
    A shift that is too small to detect would otherwise count as change. Without any anchors, the
    data choose.
    """
    plain = sample_of(answers, model, categories, groups)
    require_identified(plain.counts, model)
    sample = copied(plain, np.minimum(plain.groups, 1), min(plain.n_groups, 2))
    with one_blas_thread():
        search = _Search(sample, model, plain.shape[0] // 2, anchors)
        freed, final = search.purify()
        differences = search.test_each(freed, final)
        any_shift = search.test_any_shift(freed)
        anchor_shifts: tuple[tuple[int, Significance], ...] = ()
        if len(anchors):
            final = search.fit_with(~search.is_anchor)
            anchor_shifts = search.test_anchors(final)
    calibration = Calibration.from_solution(model, final)
    return PairedLink(calibration, differences, any_shift, anchor_shifts)


class _Search:
    def __init__(self, sample: Sample, model: str, n_symptoms: int, anchors: Sequence[int]) -> None:
        self.sample = sample
        copies = np.arange(sample.shape[0]).reshape(-1, 2, n_symptoms)
        shared = [
            each
            for symptom in range(n_symptoms)
            for each in constraints.tied_directions(
                sample, model, copies[..., symptom].ravel().tolist()
            )
        ]
        if model == "rsm":
            everything = np.ones(sample.shape[0], bool)
            shared += constraints.step_directions(sample, everything, ~everything)
        shared += constraints.group_directions(sample, model, False)
        self.shared = constraints.stack(sample, shared)
        self.candidates: list[Difference] = []
        self.blocks: list[Floats] = []
        for symptom in range(n_symptoms):
            self._add_candidates(symptom, copies[..., symptom], model)
        self.kinds = np.array([f"{each.by} {each.parameter}" for each in self.candidates])
        self.is_by_occasion = np.array([each.by == "occasion" for each in self.candidates], bool)
        self.symptoms = np.array([each.symptom for each in self.candidates])
        self.is_anchor = np.isin(self.symptoms, anchors)
        self.sizes = np.array([block.shape[1] for block in self.blocks])
        # Bonferroni within a symptom, so that an invariant one is flagged at SYMPTOM_ALPHA.
        self.critical = chdtri(self.sizes, SYMPTOM_ALPHA / len(set(self.kinds)))
        pooled = sample.counts[copies].sum(axis=(0, 1))
        start = constraints.starting_parameters(pooled, sample.categories[:n_symptoms], model)
        if model == "rsm":
            start = constraints.share_steps(
                start, sample.categories[:n_symptoms], np.zeros(n_symptoms, bool)
            )
        self.start = np.append(np.tile(start, (len(copies) * 2, 1)), [0.0] * 2 * sample.n_groups)
        problem = Problem.plain(sample, self.shared, small_pseudo_counts(sample))
        self.problem = steady_constant_items(problem, np.tile(pooled, (len(copies) * 2, 1)))

    def _add_candidates(self, symptom: int, copies: Integers, model: str) -> None:
        """`copies` is (occasions, instruments)."""
        answered = self.sample.counts[copies].sum(axis=2) > 0
        sides = {
            "instrument": [list(copies[:, 1])] if answered.any(axis=0).all() else [],
            "occasion": [[c] for c in copies[1:, answered.all(axis=0)].flat],
        }
        n_slopes = int(model not in RASCH_FAMILY)
        for by, movers in sides.items():
            each = [constraints.tied_directions(self.sample, model, items) for items in movers]
            for parameter, part in (
                ("slope", slice(n_slopes)),
                ("intercept", slice(n_slopes, None)),
            ):
                if block := [direction for directions in each for direction in directions[part]]:
                    self.candidates.append(Difference(symptom, by, parameter))
                    self.blocks.append(constraints.stack(self.sample, block))

    def directions(self, freed: Flags) -> Floats:
        return np.hstack([self.shared, *(self.blocks[k] for k in np.flatnonzero(freed))])

    def last_anchors(self, freed: Flags) -> Flags:
        """Differences by occasion that must stay fixed, or the later mean and SD have no scale."""
        result = np.zeros(len(freed), bool)
        for kind in ("occasion slope", "occasion intercept"):
            fixed = (self.kinds == kind) & ~freed
            result |= fixed & (fixed.sum() == 1)
        return result

    def purify(self) -> tuple[Flags, Solution]:
        """Choose differences on the likelihood's quadratic approximation, refit, and repeat."""
        freed = np.zeros(len(self.blocks), bool)
        fit = solve(self.problem, self.start)
        tried = {freed.tobytes(): (2 * fit.point.value, freed, fit)}
        for _ in range(_MOST_ROUNDS if self.blocks else 0):
            freed = self._choose(freed, fit)
            if freed.tobytes() in tried:
                break
            fit = self.fit_with(freed)
            tried[freed.tobytes()] = (2 * fit.point.value - self.critical @ freed, freed, fit)
        return max(tried.values(), key=lambda each: each[0])[1:]

    def _choose(self, freed: Flags, fit: Solution) -> Flags:
        everything, cut = self.directions(np.ones(len(freed), bool)), self.shared.shape[1]
        information = fit.problem.information(fit.point, fit.nodes)
        information = positive_definite(everything.T @ information @ everything)
        position = np.linalg.lstsq(everything, fit.point.vector - self.start, rcond=None)[0]
        pull = fit.point.gradient @ everything + information @ position
        absorbed = np.linalg.solve(information[:cut, :cut], information[:cut, cut:]).T
        curvature = information[cut:, cut:] - absorbed @ information[:cut, cut:]
        pull = pull[cut:] - absorbed @ pull[:cut]
        # When most symptoms differ, the all-equal model misleads; so each symptom also gets a
        # turn as the only anchor, and the sparsest good explanation wins.
        starts = [freed] + [self.symptoms != symptom for symptom in np.unique(self.symptoms)]
        starts = [~self.is_anchor] if self.is_anchor.any() else starts
        return max((self._stepwise(s, curvature, pull) for s in starts), key=lambda r: r[0])[1]

    def _stepwise(self, freed: Flags, curvature: Floats, pull: Floats) -> tuple[float, Flags]:
        freed, width = freed.copy(), self.sizes.max()
        real = np.arange(width) < self.sizes[:, None]
        places = np.where(real, (self.sizes.cumsum() - self.sizes)[:, None] + np.arange(width), 0)
        while True:
            on = np.repeat(freed, self.sizes)
            inverse = np.linalg.inv(curvature[np.ix_(on, on)])
            # Wald statistics for the freed differences, score statistics for the others.
            spread = curvature - curvature[:, on] @ inverse @ curvature[on]
            spread[np.ix_(on, on)] = inverse
            values = pull - curvature[:, on] @ inverse @ pull[on]
            values[on] = inverse @ pull[on]
            blocks = spread[places[:, :, None], places[:, None]]
            blocks = np.where(real[:, :, None] & real[:, None], blocks, np.eye(width))
            own = (values[places] * real)[..., None]
            statistics = (own * np.linalg.solve(blocks, own)).sum(axis=(1, 2))
            gains = np.where(freed, -1, 1) * (statistics - self.critical)
            gains[self.last_anchors(freed) | self.is_anchor] = -np.inf
            if gains.max() <= 1e-6:
                return float(pull[on] @ values[on] - self.critical @ freed), freed
            freed[gains.argmax()] ^= True

    def fit_with(self, freed: Flags) -> Solution:
        return solve(replace(self.problem, directions=self.directions(freed)), self.start)

    def test_any_shift(self, freed: Flags) -> Significance | None:
        """Tests all the intercepts at once for a shift over time, whichever the search chose."""
        unshifted, shifts = freed & ~self.is_by_occasion, self.kinds == "occasion intercept"
        if not shifts.any():
            return None
        fit, directions = self.fit_with(unshifted), self.directions(unshifted | shifts)
        curvature = directions.T @ fit.problem.information(fit.point, fit.nodes) @ directions
        gradient = fit.point.gradient @ directions
        # With every intercept free, the later mean has no meaning, so one direction is spare.
        statistic = gradient @ np.linalg.pinv(curvature, 1e-4) @ gradient
        return Significance.chi_square(statistic, self.sizes[shifts].sum() - 1)

    def test_anchors(self, final: Solution) -> tuple[tuple[int, Significance], ...]:
        wanted = np.flatnonzero(self.is_anchor & (self.kinds == "occasion intercept"))
        tested = self.test_each(~self.is_anchor, final, wanted.tolist())
        return tuple((each.symptom, each.test) for each in tested if each.test)

    def test_each(
        self, freed: Flags, final: Solution, only: Sequence[int] | None = None
    ) -> tuple[Difference, ...]:
        information = final.problem.information(final.point, final.nodes)
        untestable, results = self.last_anchors(freed), []
        for k in range(len(self.candidates)) if only is None else only:
            other = freed ^ (np.arange(len(freed)) == k)
            test = None
            if not untestable[k]:
                fit = self._neighbour(final, self.directions(other), information)
                if fit.converged and final.converged:
                    gain = 2 * (fit.point.value - final.point.value) * (-1 if freed[k] else 1)
                    test = Significance.chi_square(gain, self.sizes[k])
            results.append(replace(self.candidates[k], is_freed=bool(freed[k]), test=test))
        return tuple(results)

    def _neighbour(self, final: Solution, directions: Floats, information: Floats) -> Solution:
        problem = replace(final.problem, directions=directions)
        weighted = directions.T @ information
        nearest = np.linalg.lstsq(
            weighted @ directions, weighted @ (final.point.vector - self.start), rcond=None
        )[0]
        start = self.start + directions @ nearest
        if problem.at(start, final.nodes) is None:
            start = self.start
        return climb(problem, start, final.nodes, information, tolerance=1e-3)
