"""Item calibration by marginal maximum likelihood."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from outcomes.psychometrics.arrays import Answers, Flags, Floats, Integers, NotEstimable
from outcomes.psychometrics.irt import constraints
from outcomes.psychometrics.irt.bank import MODELS, RASCH_FAMILY, ItemBank, Prior
from outcomes.psychometrics.irt.likelihood import Sample
from outcomes.psychometrics.irt.optimise import Problem, Solution, solve
from outcomes.psychometrics.threads import one_blas_thread

PSEUDO_COUNT = 0.5
CONSTANT_ITEM_SLOPE_SD = 0.25


@dataclass(frozen=True)
class Note:
    """Something awkward in the data. `item` and `category` count from 0."""

    kind: Literal[
        "empty_category", "constant", "unanswered", "runaway_slope", "negative_slope", "runaway_sd"
    ]
    item: int | None = None
    category: int | None = None


@dataclass(frozen=True)
class Calibration:
    """A fitted model, with the record of its optimiser."""

    model: str
    bank: ItemBank
    groups: tuple[Prior, ...]
    log_likelihood: float
    n_persons: int
    n_parameters: int
    converged: bool
    iterations: int
    notes: tuple[Note, ...]
    solution: Solution

    @classmethod
    def from_solution(cls, model: str, solution: Solution) -> Calibration:
        problem, vector = solution.problem, solution.point.vector
        sample = problem.sample
        parameters = sample.bank(vector).parameters.copy()
        moves = problem.directions[: sample.n_item_parameters].reshape(sample.shape[0], -1)
        is_free = np.count_nonzero(moves, axis=1) > 0
        return cls(
            model=model,
            bank=ItemBank(parameters, sample.categories, sample.graded),
            groups=tuple(sample.priors(vector)),
            log_likelihood=solution.point.counts.log_likelihood,
            n_persons=len(sample),
            n_parameters=problem.directions.shape[1],
            converged=solution.converged,
            iterations=solution.steps,
            notes=_notes(problem, parameters[:, 0], is_free),
            solution=solution,
        )

    @property
    def prior(self) -> Prior:
        """The one prior for scoring: N(0, 1), or the estimated variance in the Rasch family."""
        return Prior(0.0, self.groups[0].sd if self.model in RASCH_FAMILY else 1.0)

    @property
    def aic(self) -> float:
        return 2 * self.n_parameters - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return float(np.log(self.n_persons) * self.n_parameters - 2 * self.log_likelihood)

    @cached_property
    def spread(self) -> Floats | None:
        """(items, categories, free parameters): a square root of the parameters' covariance.

        It is None if nothing was estimated, or if the observed information is singular.
        """
        problem, solution = self.solution.problem, self.solution
        sample, directions = problem.sample, problem.directions
        if not directions.shape[1]:
            return None
        with one_blas_thread():
            information = problem.information(solution.point, solution.nodes)
        try:
            root = np.linalg.cholesky(directions.T @ information @ directions)
        except np.linalg.LinAlgError:
            return None
        spread = np.linalg.solve(root, directions.T).T[: sample.n_item_parameters]
        return spread.reshape(*sample.shape, -1)

    @cached_property
    def standard_errors(self) -> Floats:
        """(items, categories): of the slope, then each threshold, by the observed information.

        NaN for a parameter that was fixed, and everywhere if the information is singular.
        """
        errors = np.full(self.solution.problem.sample.shape, np.nan)
        if (spread := self.spread) is None:
            return errors
        slopes, thresholds = self.bank.slopes[:, None, None], self.bank.thresholds[:, :, None]
        errors[:, 0] = np.linalg.norm(spread[:, 0], axis=1)
        errors[:, 1:] = np.linalg.norm(
            (spread[:, 1:] + thresholds * spread[:, :1]) / slopes, axis=2
        )
        return np.where(errors > 0, errors, np.nan)


def calibrate(
    answers: Answers,
    model: str = "grm",
    categories: int | Sequence[int] | Integers = 2,
    *,
    groups: Integers | None = None,
    fixed: ItemBank | None = None,
    free_population: bool = False,
) -> Calibration:
    """Estimate item parameters.

    `answers` is (persons, items), with categories from 0 and -1 for no answer. `categories` is
    the declared number, for all items or for each. `groups` numbers each person's group from 0;
    every group after the first has a free mean and variance. `fixed` holds the parameters of
    anchor items, with a NaN slope for the rest; the first group's mean and variance are then
    free too. With every item fixed nothing is estimated, unless `free_population`.
    """
    sample = sample_of(answers, model, categories, groups)
    anchored = np.zeros(sample.shape[0], bool) if fixed is None else fixed.is_known
    unanswered = ~anchored & (sample.counts.sum(axis=1) == 0)
    free = ~anchored & ~unanswered
    if not anchored.any():
        require_identified(sample.counts, model)

    parameters = constraints.starting_parameters(sample.counts, sample.categories, model)
    if fixed is not None:
        if (fixed.categories != sample.categories)[anchored].any():
            raise ValueError("a fixed item's thresholds do not match its categories")
        width = min(fixed.parameters.shape[1], sample.shape[1])
        parameters[anchored, :width] = fixed.parameters[anchored, :width]
    directions = [
        each
        for item in np.flatnonzero(free)
        for each in constraints.tied_directions(sample, model, [int(item)])
    ]
    if model == "rsm":
        parameters = constraints.share_steps(parameters, sample.categories, anchored)
        directions += constraints.step_directions(sample, free, anchored)
    if free.any() or free_population:
        directions += constraints.group_directions(sample, model, bool(anchored.any()))

    problem = Problem.plain(
        sample, constraints.stack(sample, directions), _pseudo_counts(sample, model, free)
    )
    problem = steady_constant_items(problem, sample.counts)
    with one_blas_thread():
        solution = solve(problem, np.append(parameters, np.zeros(2 * sample.n_groups)))
    fit = Calibration.from_solution(model, solution)
    fit.bank.parameters[unanswered] = np.nan
    return fit


def sample_of(
    answers: Answers,
    model: str,
    categories: int | Sequence[int] | Integers,
    groups: Integers | None,
) -> Sample:
    """The checked sample, without persons who answered nothing."""
    answers = np.asarray(answers)
    if model not in MODELS:
        raise ValueError(f"model must be one of {', '.join(MODELS)}, not {model!r}")
    if answers.ndim != 2 or answers.dtype.kind not in "iub":
        raise ValueError("answers must be a (persons, items) array of integers")
    widths = np.broadcast_to(np.asarray(categories, int), answers.shape[1]).copy()
    if widths.min() < 2 or widths.max() > 127:
        raise ValueError("an item needs from 2 to 127 categories")
    if model in ("rasch", "2pl") and widths.max() > 2:
        raise ValueError(f"{model} is for items with two categories")
    if answers.size and (answers.min() < -1 or (answers.max(axis=0) >= widths).any()):
        raise ValueError("answers must run from 0 to categories - 1, with -1 for no answer")
    answers = answers.astype(np.int8)
    groups = np.zeros(len(answers), int) if groups is None else np.asarray(groups)
    if answers.size and answers.min() < 0:
        spoke = (answers >= 0).any(axis=1)
        answers, groups = answers[spoke], groups[spoke]
    if not len(answers):
        raise NotEstimable("nobody answered")
    present, groups = np.unique(groups, return_inverse=True)
    return Sample(answers, widths, model == "grm", groups, len(present))


def require_identified(counts: Floats, model: str) -> None:
    least = 2 if model in RASCH_FAMILY else 3
    if ((counts > 0).sum(axis=1) > 1).sum() < least:
        raise NotEstimable(f"{model} needs {least} items whose answers vary")


def steady_constant_items(problem: Problem, counts: Floats) -> Problem:
    """Answers that never vary say nothing about a slope, so it gets a firm prior."""
    places = np.zeros(problem.sample.shape, bool)
    places[:, 0] = (counts > 0).sum(axis=1) == 1
    constant = np.append(places, np.zeros(2 * problem.sample.n_groups, bool))
    return problem.with_priors(constant & problem.directions.any(axis=1), CONSTANT_ITEM_SLOPE_SD)


def _pseudo_counts(sample: Sample, model: str, free: Flags) -> Floats:
    """Half an answer in each category whose emptiness would send a threshold to infinity."""
    declared = np.arange(sample.shape[1]) < sample.categories[:, None]
    empty = declared & (sample.counts == 0) & free[:, None]
    if model != "rsm":
        return PSEUDO_COUNT * empty
    result = PSEUDO_COUNT * (empty & ((sample.counts > 0).sum(axis=1) == 1)[:, None])
    for width in set(sample.categories[free]):
        alike = free & (sample.categories == width)
        result[alike] += empty[alike].all(axis=0) * PSEUDO_COUNT / alike.sum()
    return result


def _notes(problem: Problem, slopes: Floats, is_free: Flags) -> tuple[Note, ...]:
    sample = problem.sample
    has_prior = problem.precision[: sample.n_item_parameters].reshape(sample.shape)[:, 0] > 0
    notes = []
    for item, counts in enumerate(sample.counts):
        used = np.count_nonzero(counts)
        if not used:
            notes.append(Note("unanswered", item))
        elif is_free[item] and used == 1:
            notes.append(Note("constant", item))
        elif is_free[item]:
            empty = np.flatnonzero(counts[: sample.categories[item]] == 0)
            notes += [Note("empty_category", item, int(k)) for k in empty]
            notes += [Note("runaway_slope", item)] if has_prior[item] else []
            notes += [Note("negative_slope", item)] if slopes[item] < 0 else []
    if problem.precision[sample.n_item_parameters :].any():
        notes.append(Note("runaway_sd"))
    return tuple(notes)
